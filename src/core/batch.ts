// Collects the changes of one bulk write, such as `ENV.update`, into a batch: the encoded list that
// the addon applies in a single call.
import type { Chunks } from '../addon/binding';
import {
  type Change,
  forEachChange,
  isPlainObject,
  NUL_OR_NON_ASCII,
  PLAIN_NAME,
} from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { type Failure, nativeError, quote } from '../base/errors';
import { MAX_CLONED_PROPERTIES } from './snapshot';

const CHUNK_SIZE = 1024 * 1024;
const MOST_NAMES_SHOWN = 5;

const isSmallObject = (source: unknown): source is object =>
  isPlainObject(source) && Object.keys(source).length <= MAX_CLONED_PROPERTIES;

/**
 * A list of changes, encoded for the addon (see `Chunks`). The text is kept in several chunks,
 * because in total it may exceed the maximum length of a string.
 */
export class Batch {
  /** The name of each change, in order. A name may occur more than once. */
  names: Bytes[] = [];
  readonly #full: string[] = [];
  #last = '';

  constructor(changes: Iterable<Change> = []) {
    for (const change of changes) this.add(change);
  }

  /** Validates the caller's sources (objects, or iterables of pairs) and makes a batch of them. */
  static of(sources: readonly unknown[]): Batch {
    const batch = new Batch();
    // The object is copied so that its getters run only once, even if the fast path rejects it.
    const only = sources.length === 1 && isSmallObject(sources[0]) ? { ...sources[0] } : undefined;
    if (only && batch.#takeAscii(only)) return batch;
    forEachChange(only ? [only] : sources, batch.add.bind(batch));
    return batch;
  }

  // The fast path for the usual source, a small object of ASCII strings. Programs typically load
  // their settings once, before V8 has optimized anything, when every function call is costly. So
  // this validates all names and all values at once. It returns false, and leaves the batch empty,
  // if the source needs the general path.
  #takeAscii(source: object): boolean {
    const names = Object.keys(source) as Bytes[];
    const values: unknown[] = Object.values(source);
    let items = '';
    for (let i = 0; i < names.length; i++) {
      const name = names[i] as Bytes;
      const value = values[i];
      if (typeof value !== 'string' || items.length + name.length + value.length > CHUNK_SIZE) {
        return false;
      }
      items += name + '=' + value + '\0';
    }
    if (
      '' in source ||
      !PLAIN_NAME.test(names.join('')) ||
      NUL_OR_NON_ASCII.test(values.join(''))
    ) {
      return false;
    }
    this.names = names;
    this.#last = items;
    return true;
  }

  add({ name, value }: Change): void {
    this.names.push(name);
    if (value === undefined) {
      this.#last += `${name}\0`;
    } else if (value.length < CHUNK_SIZE) {
      this.#last += `${name}=${value}\0`;
    } else {
      this.#full.push(`${this.#last}${name}=`, value);
      this.#last = '\0';
    }
    if (this.#last.length < CHUNK_SIZE) return;
    // V8 represents the result of `+=` as a tree of all the small strings. A round trip through a
    // Buffer produces one flat string, so that the small ones can be freed.
    this.#full.push(Buffer.from(this.#last, 'latin1').toString('latin1'));
    this.#last = '';
  }

  get chunks(): Chunks {
    return this.#full.length > 0 ? [...this.#full, this.#last] : this.#last;
  }

  /** Returns the addon's result, or throws an error that names the variables if it is a failure. */
  checked<T>(result: T | Failure, syscall: string): T {
    if (typeof result !== 'number' || result >= 0) return result as T;
    throw bulkError(result, syscall, this.names);
  }
}

export function bulkError(failure: Failure, syscall: string, names: readonly Bytes[]): Error {
  const shown = names.slice(0, MOST_NAMES_SHOWN).map((name) => quote(decode(name)));
  const rest = names.length - shown.length;
  const subject = shown.join(', ') + (rest > 0 ? ` and ${String(rest)} more` : '');
  return nativeError(failure, syscall, subject || 'for all variables');
}
