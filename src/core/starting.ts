// The environment that the process was started with, and what has been erased since.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { checked, identity } from './read';
import { rawVariables } from './snapshot';

export interface Starting {
  /** `undefined` if the process started without it, and `null` if its value has been wiped. */
  valueOf(name: Bytes): Bytes | undefined | null;
}

/** `undefined` where the system keeps no record. */
export function startingVariables(): Starting | undefined {
  const block = binding.startingBlock();
  if (typeof block !== 'string') return undefined;
  const variables = rawVariables(block);
  return {
    valueOf(name) {
      const value = variables.get(name)?.value;
      return value === '' && `\0${block}`.includes(`\0${name}=\0\0`) ? null : value;
    },
  };
}

export function noteErased(name: Bytes): void {
  checked(binding.leaveNote(`erased ${identity(name)}`, '' as Bytes), 'unsetenv', name);
}

export function wasErased(name: Bytes): boolean {
  return binding.readNote(`erased ${identity(name)}`) !== undefined;
}
