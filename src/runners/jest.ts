// Jest's environment classes, with a real process.env that is put back after each test file.
import { wrongType } from '../base/errors';
import type { Override } from '../env/types';
import { isMainThread } from '../runtime/module-load-list';
import { adopt } from '../view/adopt';
import { checkpoint } from '../view/checkpoint';
import { letItCloneViews } from '../view/cloning';
import { wrapWorkerThreads } from '../view/workers';
import { AttachedView, watchAssignments } from './assigning';

/** The part of a Jest environment class that `withRealEnv` relies on. */
export type EnvironmentClass = new (...args: never[]) => {
  global: object;
  setup(): Promise<void>;
  teardown(): Promise<void>;
};

/** Returns a function after which a timer that the file left behind writes only to a copy. */
function makeEnvReal(global: typeof globalThis): () => void {
  const view = adopt(global.process.env, true);
  global.process.env = view.env;
  letItCloneViews(global, 'structuredClone');
  const attached = new AttachedView(view);
  global.process = watchAssignments(global.process, attached);
  return () => {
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
  class WithRealEnv extends (Base as EnvironmentClass) {
    readonly #detach: () => void;
    readonly #checkpoint: Override;

    constructor(...args: never[]) {
      // In a thread it comes last: the given values that are added serve other threads' files too.
      const early = isMainThread() ? checkpoint() : undefined;
      super(...args);
      this.#detach = makeEnvReal(this.global as typeof globalThis);
      this.#checkpoint = early ?? checkpoint();
      wrapWorkerThreads();
    }

    override async setup(): Promise<void> {
      try {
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
        this.#checkpoint.restore();
      }
    }
  }
  return WithRealEnv as EnvironmentClass as Base;
}
