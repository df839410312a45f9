// The error for a restart that cannot work, and the reasons that are known before any is prepared.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import { decode } from '../base/bytes';
import { quote } from '../base/errors';
import { isPermitted, isSandbox, isWindows } from '../base/platform';
import { isMainThread } from '../runtime/module-load-list';
import { isVitest } from '../runtime/vitest-worker';
import { isElectron } from '../runtime/which';
import { restartBinding } from './binding';

/** Thrown inside, with the bare reason and what to do about it. */
export class Refusal extends Error {}

export const SET_IT_OUTSIDE = 'set the variable where the program is started';

const PERMISSION_FLAGS: Partial<Record<string, string>> = {
  FileSystemRead: '--allow-fs-read',
  FileSystemWrite: '--allow-fs-write',
};

function reasonFor(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  const { code, name, permission = '', resource = '*' } = error as Partial<Record<string, string>>;
  const flag = PERMISSION_FLAGS[permission];
  if (flag) return `the permission model needs ${flag}=${resource}`;
  // Only the code of any other error, whose message might hold a value.
  return `${String(code ?? name)}; ${SET_IT_OUTSIDE}`;
}

export function cannotRestart(changes: Change[], error: unknown): Error {
  const names = changes.map((change) => quote(decode(change.name)));
  const message = `Cannot restart for ${names.join(', ')}: ${reasonFor(error)}`;
  return Object.assign(new Error(message), { code: 'ERR_ENV_CANNOT_RESTART' });
}

/** Why no restart can work here, with what to do about it. */
export function obstacle(): string | undefined {
  const { commandLine, isThroughLoader } = restartBinding.howLaunched();
  const isBunTest = /^[^\0]*bun\0test\0/.test(commandLine);
  if (isSandbox || isVitest() || isBunTest) {
    return 'this is a test sandbox; set it before the runner starts';
  }
  if (isElectron) {
    return `this is Electron, which does not keep the environment that it was started with; ${SET_IT_OUTSIDE}`;
  }
  if (!isMainThread()) return 'this is a worker; call it on the main thread';
  if (binding.isSecureExecution()) {
    return `the process is in secure execution, which on macOS and the BSDs also follows a change of user or group; ${SET_IT_OUTSIDE}`;
  }
  if (isThroughLoader) return `the dynamic loader was run as a command; ${SET_IT_OUTSIDE}`;
  if (!isPermitted('child')) return 'the permission model needs --allow-child-process';
  if (!isWindows && !isPermitted('fs.read', '/proc/self/fd/0')) {
    return 'to see which descriptors are open, the permission model needs --allow-fs-read=/proc/self/*';
  }
  return undefined;
}
