// Replaces this thread's or sandbox's process.env with a live view of the real environment.
import { nodeModule } from '../base/builtins';
import { vitestState } from '../base/runtime';
import { listeners } from '../core/listeners';
import { runtimeEnv } from '../core/timezone';
import { adopt } from './adopt';
import { OwnValues } from './own-values';
import { realVariables } from './variables';
import { createView, isView } from './view';

// No OS takes a name with '=' in it, so an object that keeps one is not the real thing.
function isCopy(env: NodeJS.ProcessEnv): boolean {
  if (!Object.isExtensible(env)) return true;
  const impossible = 'libc-env=probe';
  try {
    env[impossible] = 'kept';
    const kept = env[impossible] === 'kept';
    Reflect.deleteProperty(env, impossible);
    return kept;
  } catch {
    // Deno refuses aloud.
    return false;
  }
}

// The view would find a write to the copy on its next read. These two writers are known, so native
// code and Date need not wait for that.
function hearLoadEnvFile(own: OwnValues): void {
  const { loadEnvFile } = process as Partial<NodeJS.Process>;
  if (!loadEnvFile) return;
  process.loadEnvFile = (...args) => {
    // It passes over the names that the copy has.
    own.refreshCopy();
    loadEnvFile.apply(process, args);
    own.catchUp();
  };
}

function hearVitest(): void {
  const vitest = vitestState();
  if (!vitest?.metaEnv) return;
  vitest.metaEnv = new Proxy(vitest.metaEnv, {
    deleteProperty: (_, name) => Reflect.deleteProperty(process.env, name),
  });
}

export function register(): void {
  const replaced = process.env;
  // Vitest's vm pools keep the view from one file to the next, but not their own state.
  hearVitest();
  if (isView(replaced)) return;
  runtimeEnv();
  const own = isCopy(replaced) ? adopt(replaced, new OwnValues(replaced)) : undefined;
  const view = createView(own ?? realVariables, replaced);
  listeners().set(view, own ?? null);
  process.env = view;
  if (own) hearLoadEnvFile(own);
  // For `import { env } from 'node:process'`.
  nodeModule().syncBuiltinESMExports();
}
