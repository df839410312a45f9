// Reads the environment that the process was started with, which later writes do not affect.
import { binding } from '../addon/binding';
import { type RawVariables, rawVariables } from './snapshot';

/**
 * Returns `undefined` if the operating system does not keep the initial environment. A variable
 * that `ENV.erase` has wiped has an empty value.
 */
export function initialVariables(): RawVariables | undefined {
  const block = binding.initialBlock();
  return typeof block === 'string' ? rawVariables(block) : undefined;
}
