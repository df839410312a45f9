// Declares the native addon's functions for restarting. native/restart/process.h describes them.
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
  /**
   * Calls `execve`, and so returns only on failure. In `args` and `entries` (the environment), each
   * string is followed by a NUL. The descriptors in `passed` stay open; those in `closed` do not.
   */
  execute(path: Bytes, args: Bytes, entries: Bytes, passed: number[], closed: number[]): Failure;
};
