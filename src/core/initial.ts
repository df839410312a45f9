// The environment that the process was started with.
import { binding } from '../addon/binding';
import { type RawVariables, rawVariables } from './snapshot';

/** `undefined` where the system keeps no record. An erased value reads as empty. */
export function initialVariables(): RawVariables | undefined {
  const block = binding.initialBlock();
  return typeof block === 'string' ? rawVariables(block) : undefined;
}
