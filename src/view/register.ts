// Replaces this thread's or sandbox's process.env with a live view of the real environment.
import { observers } from '../copies/observers';
import { onVitestDelete } from '../runtime/vitest-worker';
import { nodeModule, runtimeEnv, thisProcess } from '../runtime/which';
import { wrapCopy } from './wrap-copy';
import { letItCloneViews } from './cloning';
import { directView } from './direct-view';
import { REPLACED_ENV, type View, viewOf, views } from './view';
import { wrapWorkerThreads } from './workers';

// No OS takes a name with '=' in it, so an object that keeps one is not the real thing.
function isCopy(env: NodeJS.ProcessEnv): boolean {
  if (!Object.isExtensible(env)) return true;
  const impossible = 'libc-env=probe';
  try {
    env[impossible] = 'kept';
    const isKept = env[impossible] === 'kept';
    Reflect.deleteProperty(env, impossible);
    return isKept;
  } catch {
    // Deno refuses aloud.
    return false;
  }
}

// It writes to the copy, past the view. Native code and Date should not wait for the next read.
function wrapLoadEnvFile(view: View): void {
  const { loadEnvFile } = process as Partial<NodeJS.Process>;
  if (!loadEnvFile) return;
  process.loadEnvFile = (...args) => {
    // Listing brings both sides in sync. Before it too, as it passes over the names that the copy has.
    Object.keys(view.env);
    loadEnvFile.apply(process, args);
    Object.keys(view.env);
  };
}

type WrapCopy = (copy: NodeJS.ProcessEnv) => View;

function createView(replaced: NodeJS.ProcessEnv, wrap: WrapCopy): View {
  if (isCopy(replaced)) {
    const view = wrap(replaced);
    wrapLoadEnvFile(view);
    return view;
  }
  const view = directView(replaced);
  for (const object of [replaced, view.env]) {
    views().byObject.set(object, view);
    observers().byObject.set(object, null);
  }
  return view;
}

/** A stub went into whichever view was attached, and that may be another than the first. */
function deleteFromViews(first: object, name: string | symbol): boolean {
  const current = viewOf(thisProcess.env)?.env ?? first;
  if (current !== first) Reflect.deleteProperty(current, name);
  return Reflect.deleteProperty(first, name);
}

export function register(wrap: WrapCopy = wrapCopy): void {
  runtimeEnv();
  const current = process.env;
  const known = viewOf(current);
  // A view of an older version of the package is left as it is.
  if (!known && Reflect.get(current, REPLACED_ENV)) return;
  const { env } = known ?? createView(current, wrap);
  if (env !== current) process.env = env;
  // Also for a known view: Vitest's vm pools keep it for the next file, but not the globals.
  onVitestDelete((name) => deleteFromViews(env, name));
  letItCloneViews(globalThis, 'structuredClone');
  wrapWorkerThreads();
  // For `import { env } from 'node:process'`, and the same of Worker.
  nodeModule().syncBuiltinESMExports();
}
