import { quote } from '../base/errors';

/** Thrown inside, with the bare reason. */
export class Refusal extends Error {}

export function cannotRestart(names: string[], reason: string): Error {
  const message = `Cannot restart for ${names.map(quote).join(', ')}: ${reason}`;
  return Object.assign(new Error(message), { code: 'ERR_ENV_CANNOT_RESTART' });
}
