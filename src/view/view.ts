// Replaces this thread's or sandbox's process.env with a live view of the real environment.
import { readableName, toAssignment } from '../base/arguments';
import { nodeModule } from '../base/builtins';
import { read } from '../core/cache';
import { quote, wrongType } from '../base/errors';
import { propertyAccess } from '../core/properties';
import { runtimeEnv } from '../core/timezone';
import { remove, write, writeIf } from '../core/write';

/** Under this key, a view gives the `process.env` that it replaced. */
const REPLACED_ENV = Symbol.for('libc-env.replacedEnv');

// No OS takes a name with '=' in it, so an object that keeps one is not the real thing.
function isCopy(env: NodeJS.ProcessEnv): boolean {
  const impossible = 'libc-env=probe';
  try {
    env[impossible] = 'kept';
    const kept = env[impossible] === 'kept';
    Reflect.deleteProperty(env, impossible);
    return kept;
  } catch {
    // Deno refuses aloud; a frozen copy refuses everything.
    return false;
  }
}

function toText(name: string, value: unknown): string {
  if (typeof value === 'symbol') throw wrongType(`The value of ${quote(name)}`, 'a string', value);
  return String(value);
}

function adoptMissing(env: NodeJS.ProcessEnv): void {
  const changes = Object.entries(env)
    .filter(
      ([name, value]) => value !== undefined && readableName(name) && read(name) === undefined,
    )
    .map(([name, value]) => toAssignment(name, toText(name, value)));
  for (const change of changes) writeIf(change, undefined);
}

function createView(replaced: NodeJS.ProcessEnv, copy: NodeJS.ProcessEnv | undefined): object {
  const inherited = Object.prototype as Record<string | symbol, unknown>;
  return propertyAccess({
    get(_, key, receiver) {
      if (typeof key !== 'string') return key === REPLACED_ENV ? replaced : inherited[key];
      return read(key) ?? (key in inherited ? Reflect.get(inherited, key, receiver) : undefined);
    },
    prototype: inherited,
    hasOther: (key) => key in inherited,
    hides: () => false,
    assign(name, value) {
      const text = toText(name, value);
      write(toAssignment(name, text));
      if (copy) copy[name] = text;
    },
    remove(name) {
      remove(readableName(name));
      if (copy) Reflect.deleteProperty(copy, name);
    },
  });
}

export function register(): void {
  const current = process.env;
  if (Reflect.get(current, REPLACED_ENV)) return;
  runtimeEnv();
  const writableCopy = isCopy(current);
  if (writableCopy || !Object.isExtensible(current)) adoptMissing(current);
  // The view writes to a copy too: a worker's `new Worker` starts from that, not from process.env.
  process.env = createView(current, writableCopy ? current : undefined) as NodeJS.ProcessEnv;
  // For `import { env } from 'node:process'`.
  nodeModule().syncBuiltinESMExports();
}
