// ENV.secure and ENV.erase.
import { readableName } from '../base/arguments';
import { binding } from '../addon/binding';
import { forgetValues } from '../core/cache';
import { isSecureExecution, secureGetenv } from '../libc';
import { lookups } from './fetch';
import { checked, identity } from '../core/read';
import { noteErased } from '../core/starting';
import { forgetInScopes } from '../core/layers';
import { forgetSnapshot } from '../core/snapshot';
import { remove } from '../core/write';

const UNTRUSTED =
  'is not read in secure execution (set-user-ID, set-group-ID or file capabilities)';

export const secure = Object.freeze(
  lookups(secureGetenv, () => (isSecureExecution() ? UNTRUSTED : undefined)),
);

export function erase(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes === undefined) return undefined;
  noteErased(bytes);
  const value = remove(bytes, 'erase');
  checked(binding.wipe(bytes), 'unsetenv', bytes);
  forgetValues();
  forgetSnapshot();
  forgetInScopes(identity(bytes));
  return value;
}
