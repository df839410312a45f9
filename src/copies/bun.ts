// Makes our writes on Bun's main thread reach Bun's own process.env, as they reach Node's. Its
// child processes and its fetch look there, and not at the real environment.
import { possibleName } from '../base/arguments';
import { decode } from '../base/bytes';
import { read } from '../core/cache';
import type { Listener } from '../core/hook';
import { type Copy, isInScope, namesIn } from './contents';
import { putInto } from './runtime-copy';

export function mirrorWritesTo(env: Copy): Listener {
  // The copy may hold what the real environment never had, such as the values of a .env file, so
  // the end of a scope must put back the copy's own value.
  const beforeScope = new Map<string, unknown>();
  return (names, cause) => {
    const others = cause === 'replace' ? namesIn(env) : [];
    for (const name of [...others, ...names.map(decode)]) {
      let value: unknown = possibleName(name) && read(name);
      if (cause === 'erase') {
        if (beforeScope.has(name)) beforeScope.set(name, undefined);
      } else if (isInScope(name)) {
        if (!beforeScope.has(name)) beforeScope.set(name, env[name]);
      } else if (beforeScope.has(name)) {
        value = beforeScope.get(name);
        beforeScope.delete(name);
      }
      putInto(env, name, value);
    }
  };
}
