// Jest's environment classes, with a real process.env that is put back after each test file.
import { wrongType } from '../base/errors';
import { contentsOf, type Copy } from '../copies/contents';
import { isMainThread } from '../runtime/module-load-list';
import { runtimeEnv, thisProcess } from '../runtime/which';
import { wrapCopy } from '../view/wrap-copy';
import { letItCloneViews } from '../view/cloning';
import type { View } from '../view/view';
import { wrapWorkerThreads } from '../view/workers';
import { AttachedView, watchAssignments } from './assigning';
import { OuterEnv, wrapJestTransformer } from './outer-env';
import { wrapCopyForFileInThread, beginTestFile, isFromAnotherFile } from './test-file';

/** The part of a Jest environment class that `withRealEnv` relies on. */
export type EnvironmentClass = new (...args: never[]) => {
  global: object;
  setup(): Promise<void>;
  teardown(): Promise<void>;
};

/** Jest starts its threads, also in the middle of a run, with a copy of the real environment. */
function wrapCopyInThread(copy: Copy): View {
  const runtimeCopy = runtimeEnv();
  return wrapCopyForFileInThread(
    copy,
    (ownValue) => runtimeCopy[ownValue.name] === ownValue.value && isFromAnotherFile(ownValue),
  );
}

/** Returns a function after which a timer that the file left behind writes only to a copy. */
function makeEnvReal(global: typeof globalThis): () => void {
  const envBefore = thisProcess.env;
  const onMainThread = isMainThread() ? contentsOf(envBefore) : undefined;
  const view = isMainThread()
    ? wrapCopy(global.process.env, true)
    : wrapCopyInThread(global.process.env);
  // A thread's own copy can hold the values of other files, which the view has left out.
  const outerEnv = new OuterEnv(onMainThread ?? contentsOf(view.env));
  global.process.env = view.env;
  letItCloneViews(global, 'structuredClone');
  // Children and workers start from the process.env outside the sandbox, which in a thread is a copy.
  const showOutside = (env: NodeJS.ProcessEnv): void => {
    if (!isMainThread()) outerEnv.show(env);
  };
  showOutside(view.env);
  const attached = new AttachedView(view, (next) => {
    showOutside(next.env);
  });
  global.process = watchAssignments(global.process, attached);
  return () => {
    outerEnv.endFile();
    showOutside(envBefore);
    attached.stopSwapping()?.detach();
  };
}

/**
 * A subclass of a Jest environment, such as jsdom's, in which `process.env` is the real one.
 *
 * @example module.exports = withRealEnv(require('jest-environment-jsdom').TestEnvironment);
 */
export function withRealEnv<Base extends EnvironmentClass>(Base: Base): Base {
  if (typeof Base !== 'function') throw wrongType('The environment', 'a class', Base);
  void wrapJestTransformer();
  class WithRealEnv extends (Base as EnvironmentClass) {
    readonly #detach: () => void;
    readonly #endFile: () => void;

    constructor(...args: never[]) {
      // In a thread it must wait: if the constructor threw, the thread's file would never end.
      const endFile = isMainThread() ? beginTestFile() : undefined;
      super(...args);
      this.#endFile = endFile ?? beginTestFile();
      this.#detach = makeEnvReal(this.global as typeof globalThis);
      wrapWorkerThreads();
    }

    override async setup(): Promise<void> {
      try {
        // Again, in case this class was made before Jest had loaded its transformer.
        await wrapJestTransformer();
        await super.setup();
      } catch (error) {
        // Jest would not call teardown.
        this.#finish();
        throw error;
      }
    }

    override async teardown(): Promise<void> {
      try {
        await super.teardown();
      } finally {
        this.#finish();
      }
    }

    #finish(): void {
      try {
        this.#detach();
      } finally {
        this.#endFile();
      }
    }
  }
  return WithRealEnv as EnvironmentClass as Base;
}
