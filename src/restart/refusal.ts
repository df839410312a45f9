import { quote } from '../base/errors';

/** Thrown inside, with the bare reason. */
export class Refusal extends Error {}

export function cannotRestart(names: string[], error: unknown): Error {
  // Only the code of any other error, whose message might hold a value.
  const { code, name } = error as NodeJS.ErrnoException;
  const reason = error instanceof Refusal ? error.message : (code ?? name);
  const message = `Cannot restart for ${names.map(quote).join(', ')}: ${reason}`;
  return Object.assign(new Error(message), { code: 'ERR_ENV_CANNOT_RESTART' });
}
