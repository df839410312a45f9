// Jest's environment classes, with a real process.env that is put back after each test file.
import type { Change } from '../base/arguments';
import { wrongType } from '../base/errors';
import { decode } from '../base/bytes';
import { isMainThread } from '../base/runtime';
import { keyOf } from '../core/copy';
import { Batch } from '../core/batch';
import { dropLayersAfter, scopes } from '../core/layers';
import { liveBlock, rawVariables } from '../core/snapshot';
import { TZ } from '../core/timezone';
import { announce, putBack } from '../core/write';
import { Sandbox } from './sandbox';

/** The part of a Jest environment class that `withRealEnv` relies on. */
export type EnvironmentClass = new (...args: never[]) => {
  global: object;
  setup(): Promise<void>;
  teardown(): Promise<void>;
};

/** Returns a function that makes the environment, the time zone and the scopes as they are now. */
function checkpoint(): (written: Set<string>) => void {
  const { serial } = scopes();
  const before = rawVariables(liveBlock());
  const longest = [...before.values()].reduce((most, { value }) => Math.max(most, value.length), 0);
  return (written) => {
    dropLayersAfter(serial);
    const now = rawVariables(liveBlock(longest + 1));
    const changes: Change[] = [];
    for (const [id, { name }] of now) if (!before.has(id)) changes.push({ name, value: undefined });
    for (const [id, old] of before) if (now.get(id)?.value !== old.value) changes.push(old);
    // Even if it is the same: native code may have put it back without telling Date.
    changes.push(before.get(TZ) ?? { name: TZ, value: undefined });
    // The other threads' test files are still running, and what they wrote is theirs.
    const isOurs = ({ name }: Change): boolean =>
      isMainThread() || written.has(keyOf(decode(name)));
    const batch = new Batch(changes.filter(isOurs));
    putBack(batch);
    for (const name of batch.names) announce(name, 'scope');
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
    readonly #sandbox: Sandbox;
    readonly #restore: (written: Set<string>) => void;

    constructor(...args: never[]) {
      const restore = checkpoint();
      super(...args);
      this.#restore = restore;
      const global = this.global as typeof globalThis;
      this.#sandbox = new Sandbox(global.process, global.Object.prototype);
      global.process = this.#sandbox.process;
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
      this.#sandbox.close();
      this.#restore(this.#sandbox.written);
    }
  }
  return WithRealEnv as EnvironmentClass as Base;
}
