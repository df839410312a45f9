// Reads that go straight to the addon, with no cache.
import { readableName } from '../base/arguments';
import { binding } from '../addon/binding';
import { type Bytes, decode } from '../base/bytes';
import { type Failure, nativeError, quote } from '../base/errors';
import { isWindows } from '../base/platform';
import { Batch } from './batch';

export function checked<T>(result: T | Failure, syscall: string, name: Bytes): T {
  if (typeof result === 'number' && result < 0) {
    throw nativeError(result, syscall, quote(decode(name)));
  }
  return result as T;
}

export function readBytes(name: Bytes | undefined): Bytes | undefined {
  return name && checked(binding.get(name), 'getenv', name);
}

/** The values at one moment. */
export function readMany(names: readonly Bytes[]): (Bytes | undefined)[] {
  const batch = new Batch(names.map((name) => ({ name, value: undefined })));
  return batch.checked(binding.getMany(batch.chunks), 'getenv');
}

export function readText(name: Bytes | undefined): string | undefined {
  const value = readBytes(name);
  return value && decode(value);
}

export function readSecurely(name: unknown): string | undefined {
  const bytes = readableName(name);
  const value = bytes && checked(binding.secureGet(bytes), 'secure_getenv', bytes);
  return value && decode(value);
}

/** Equal for two names exactly when the OS takes them for one. */
export function identity(name: Bytes): Bytes {
  return isWindows ? checked(binding.foldName(name), 'getenv', name) : name;
}
