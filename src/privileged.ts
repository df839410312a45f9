// ENV.secure and ENV.erase.
import { readableName } from './arguments';
import { binding } from './binding';
import { forgetValues } from './cache';
import { isSecureExecution, secureGetenv } from './libc';
import { lookups } from './lookups';
import { checked, identity } from './reads';
import { forgetInScopes } from './scopes';
import { forgetSnapshot } from './snapshot';
import { remove } from './writes';

const UNTRUSTED =
  'is not read in secure execution (set-user-ID, set-group-ID or file capabilities)';

export const secure = Object.freeze(
  lookups(secureGetenv, () => (isSecureExecution() ? UNTRUSTED : undefined)),
);

export function erase(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes === undefined) return undefined;
  const value = remove(bytes);
  checked(binding.wipe(bytes), 'unsetenv', bytes);
  forgetValues();
  forgetSnapshot();
  forgetInScopes(identity(bytes));
  return value;
}
