// Turns a failure that the addon has returned into an error.
import { type Bytes, decode } from '../base/bytes';
import { type Failure, nativeError, quote } from '../base/errors';

export function checked<T>(result: T | Failure, syscall: string, name: Bytes): T {
  if (typeof result === 'number' && result < 0) {
    throw nativeError(result, syscall, quote(decode(name)));
  }
  return result as T;
}
