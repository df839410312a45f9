// Vitest's `__vitest_worker__`: its state in the thread or process that runs a test file. Where it
// is missing, we take the program for one that Vitest is not running.

interface State {
  /** What `import.meta.env` and `vi.stubEnv` use, from Vitest 4 on. */
  metaEnv?: object;
  /** The file, suite or test that is running. */
  current?: unknown;
}

const state = (): State | undefined =>
  (globalThis as { __vitest_worker__?: State }).__vitest_worker__;

export const isVitest = (): boolean => state() !== undefined;

/**
 * `vi.unstubAllEnvs` deletes from the first process.env, past any view. Without this, native code
 * and Date would keep a stub until someone next read it.
 */
export function onVitestDelete(remove: (name: string | symbol) => boolean): void {
  const vitest = state();
  if (!vitest?.metaEnv) return;
  vitest.metaEnv = new Proxy(vitest.metaEnv, {
    deleteProperty: (_, name) => remove(name),
  });
}

/** Whether a file is running, for which `afterVitestFile` has not been called. */
export function isUnwatchedVitestFile(): boolean {
  const vitest = state();
  return vitest !== undefined && !Object.getOwnPropertyDescriptor(vitest, 'current')?.get;
}

/**
 * Calls `listener` once, when Vitest clears `current` at the end of the file. No public hook comes
 * that late: `afterAll` is left out for a file that throws or skips all its tests.
 */
export function afterVitestFile(listener: () => void): void {
  const vitest = state() ?? {};
  let { current } = vitest;
  Object.defineProperty(vitest, 'current', {
    configurable: true,
    get: () => current,
    set(value: unknown) {
      current = value;
      if (value !== undefined) return;
      Object.defineProperty(vitest, 'current', { value, writable: true });
      listener();
    },
  });
}
