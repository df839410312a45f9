// Decides whether the program has to start again. restart/ does the rest.
import { binding } from './addon/binding';
import { type Change, possibleName, writableName } from './base/arguments';
import { type Bytes, decode, encode } from './base/bytes';
import { isMainThread, isSandbox, vitestState } from './base/runtime';
import { givenValues } from './core/given';
import { isSurelyReal, listeners } from './core/listeners';
import { identity, readBytes } from './core/read';
import { startingVariables } from './core/starting';
import { restoreMessages } from './restart/channel';
import { received, token } from './restart/note';
import { cannotRestart, Refusal } from './restart/refusal';
import { relaunch } from './restart/relaunch';

const MOST_RESTARTS = 8;

// As we load, since the program need not call restartFor a second time.
restoreMessages(received.messages);

/** What has been set only in a process.env that is a copy, as Bun's is. */
function changesInCopy(): Change[] {
  const { env } = process;
  const listener = isSurelyReal(env) ? null : listeners().get(env);
  if (listener === null) return [];
  return (listener?.givenValues?.() ?? givenValues(env)).flatMap(({ name, value }) => {
    const [bytes, text] = [possibleName(name), value === undefined ? undefined : encode(value)];
    // A worker's parent may withhold what the process does have.
    const counts =
      value === undefined ? isMainThread() : text !== undefined && !text.includes('\0');
    return bytes && counts ? [{ name: bytes, value: text }] : [];
  });
}

function obstacle(): string | undefined {
  const { permission } = process as { permission?: { has(scope: string): boolean } };
  if (isSandbox || vitestState() || /^[^\0]*bun\0test\0/.test(binding.launchArguments())) {
    return 'this is a test sandbox; set it before the runner starts';
  }
  if (!isMainThread()) return 'this is a worker; call it on the main thread';
  if (binding.isSecureExecution()) return 'the process is in secure execution';
  if (permission?.has('child') === false) return 'the permission model needs --allow-child-process';
  if (received.restarts.length >= 2 * MOST_RESTARTS) return 'the program has restarted too often';
  return undefined;
}

/**
 * Makes variables take effect that are read before the first line of JavaScript. It returns if the
 * process was started with each of them as it is now. Otherwise the program starts again from its
 * first line, with the present environment. Call it before anything with side effects.
 *
 * @throws `ERR_ENV_CANNOT_RESTART` in a worker or a test sandbox, in secure execution, for a script
 * on standard input, if a value differs again after the restart, or if the system refuses.
 * @example
 * ENV.prependPath('LD_LIBRARY_PATH', clientLibraries);
 * restartFor('LD_LIBRARY_PATH');
 */
export function restartFor(...names: string[]): void {
  const ids = names.map((name) => identity(writableName(name, 'execve'))).sort();
  const inCopy = changesInCopy();
  const valueNow = (id: Bytes): Bytes | undefined => {
    const change = inCopy.find(({ name }) => identity(name) === id);
    return change ? change.value : readBytes(id);
  };
  const starting = startingVariables();
  const differing = starting ? ids.filter((id) => starting.valueOf(id) !== valueNow(id)) : ids;
  if (differing.length === 0) return;

  // Without a record of the start, only our own note can vouch for the values.
  const call = token(ids.join('='));
  const values = starting ? 0 : token(JSON.stringify(ids.map(valueNow)));
  const earlier = received.restarts.findIndex((each, index) => index % 2 === 0 && each === call);
  if (!starting && earlier >= 0 && received.restarts[earlier + 1] === values) return;

  try {
    const reason = obstacle() ?? (earlier >= 0 && 'the value differs again after the restart');
    if (reason) throw new Refusal(reason);
    relaunch(inCopy, [...received.restarts, call, values], starting);
  } catch (error) {
    const reason =
      error instanceof Refusal ? error.message : String((error as { code?: string }).code ?? error);
    throw cannotRestart(differing.map(decode), reason);
  }
}
