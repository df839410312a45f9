// Compares variable names as the operating system does: ignoring case on Windows, and exactly
// elsewhere.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/platform';
import { checked } from './checked';

/** Returns a key that is equal for two names exactly when they refer to the same variable. */
export function identity(name: Bytes): Bytes {
  return isWindows ? checked(binding.foldName(name), 'getenv', name) : name;
}
