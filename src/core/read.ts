// Reads variables directly from the addon, without the cache in cache.ts.
import { binding } from '../addon/binding';
import { readableName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { Batch } from './batch';
import { checked } from './checked';

export function readBytes(name: Bytes | undefined): Bytes | undefined {
  return name && checked(binding.get(name), 'getenv', name);
}

/** Reads several variables atomically, so that no other thread's write falls between them. */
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
