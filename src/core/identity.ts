// Compares names as the OS does.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/platform';
import { checked } from './checked';

/** Equal for two names exactly when the OS takes them for one. */
export function identity(name: Bytes): Bytes {
  return isWindows ? checked(binding.foldName(name), 'getenv', name) : name;
}
