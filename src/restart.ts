// Decides whether the program has to start again. restart/ does the rest.
import { writableName } from './base/arguments';
import { type Bytes, decode } from './base/bytes';
import { currentListener } from './core/listeners';
import { identity, readBytes } from './core/read';
import { startingVariables } from './core/starting';
import './restart/at-load';
import { restoreMessages } from './restart/messages';
import { received, token } from './restart/note';
import { cannotRestart } from './restart/refusal';

// Most runs need none of it.
const rest = (): typeof import('./restart/relaunch') =>
  require('./restart/relaunch') as typeof import('./restart/relaunch');

// As we load, since the program need not call restartFor a second time.
if (received.messages !== 0) restoreMessages(received.messages);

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
  const inCopy = currentListener() ? rest().changesInCopy() : [];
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
    rest().relaunch(inCopy, [...received.restarts, call, values], starting);
  } catch (error) {
    throw cannotRestart(differing.map(decode), error);
  }
}
