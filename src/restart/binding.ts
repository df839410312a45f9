// The addon's functions for restarting. native/restart/process.h describes them.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';

export const restartBinding = binding as unknown as {
  howLaunched(): {
    commandLine: Bytes;
    isThroughLoader: boolean;
    open: number[];
    inheritable: number[];
  };
  drainWrites(descriptors: number[]): void;
  /** Returns only if it fails. `args` and `entries` are each followed by a NUL. */
  execute(path: Bytes, args: Bytes, entries: Bytes, passed: number[], closed: number[]): Failure;
};
