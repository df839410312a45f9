// Implements `ENV.secure` and `ENV.erase`, for programs that must not trust their environment or
// must not leak secrets from it.
import { binding } from '../addon/binding';
import { writer } from '../addon/writer';
import { readableName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { forgetValues } from '../core/cache';
import { checked } from '../core/checked';
import { announce } from '../core/hook';
import { forgetSnapshot } from '../core/snapshot';
import { isSecureExecution, secureGetenv } from '../libc';
import { lookups } from './lookups';

const UNTRUSTED =
  'is not read in secure execution (set-user-ID, set-group-ID or file capabilities; on macOS and ' +
  'the BSDs also once the process has changed its user or group); use a fallback';

export const secure = Object.freeze(
  lookups(secureGetenv, () => (isSecureExecution() ? UNTRUSTED : undefined)),
);

export function erase(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes === undefined) return undefined;
  const value = checked<Bytes | undefined>(writer().erase(bytes), 'unsetenv', bytes);
  binding.dropWatches();
  forgetValues();
  forgetSnapshot();
  announce([bytes], 'erase');
  return value && decode(value);
}
