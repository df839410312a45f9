// The error for a restart that cannot work, and the reasons that are known before any is prepared.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import { decode } from '../base/bytes';
import { quote } from '../base/errors';
import { isPermitted, isSandbox } from '../base/platform';
import { isMainThread } from '../runtime/module-load-list';
import { isVitest } from '../runtime/vitest-worker';
import { restartBinding } from './binding';

/** Thrown inside, with the bare reason and what to do about it. */
export class Refusal extends Error {}

export const SET_IT_OUTSIDE = 'set the variable where the program is started';

export function cannotRestart(changes: Change[], error: unknown): Error {
  // Only the code of any other error, whose message might hold a value.
  const { code, name } = error as NodeJS.ErrnoException;
  const reason = error instanceof Refusal ? error.message : `${code ?? name}; ${SET_IT_OUTSIDE}`;
  const names = changes.map((change) => quote(decode(change.name)));
  const message = `Cannot restart for ${names.join(', ')}: ${reason}`;
  return Object.assign(new Error(message), { code: 'ERR_ENV_CANNOT_RESTART' });
}

export function obstacle(): string | undefined {
  const { commandLine, isThroughLoader } = restartBinding.howLaunched();
  if (isSandbox || isVitest() || /^[^\0]*bun\0test\0/.test(commandLine)) {
    return 'this is a test sandbox; set it before the runner starts';
  }
  if (!isMainThread()) return 'this is a worker; call it on the main thread';
  if (binding.isSecureExecution()) {
    return `the process is in secure execution, which on macOS and the BSDs also follows a change of user or group; ${SET_IT_OUTSIDE}`;
  }
  if (isThroughLoader) return `the dynamic loader was run as a command; ${SET_IT_OUTSIDE}`;
  return isPermitted('child') ? undefined : 'the permission model needs --allow-child-process';
}
