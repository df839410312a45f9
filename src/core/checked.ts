// Throws an error if a call of the addon for one variable has failed. The addon reports a failure
// by returning a negated errno.
import { type Bytes, decode } from '../base/bytes';
import { type Failure, nativeError, quote } from '../base/errors';

export function checked<T>(result: T | Failure, syscall: string, name: Bytes): T {
  if (typeof result === 'number' && result < 0) {
    throw nativeError(result, syscall, quote(decode(name)));
  }
  return result as T;
}
