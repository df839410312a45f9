// Collects the changes of one bulk write, in the form that the addon takes.
import type { Chunks } from '../addon/binding';
import {
  type Change,
  forEachChange,
  isPlainObject,
  NEEDS_CARE,
  PLAIN_NAME,
} from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { type Failure, nativeError, quote } from '../base/errors';
import { MOST_CLONED } from './snapshot';

const CHUNK_SIZE = 1024 * 1024;
const MOST_NAMES_SHOWN = 5;

const isSmallObject = (source: unknown): source is object =>
  isPlainObject(source) && Object.keys(source).length <= MOST_CLONED;

/** Changes on their way to the addon, in chunks, as together they may be more than a string holds. */
export class Batch {
  /** One for each change, so a name may come more than once. */
  names: Bytes[] = [];
  readonly #full: string[] = [];
  #last = '';

  constructor(changes: Iterable<Change> = []) {
    for (const change of changes) this.add(change);
  }

  /** The checked pairs of a caller's sources. */
  static of(sources: readonly unknown[]): Batch {
    const batch = new Batch();
    // A copy, so that no getter runs twice.
    const only = sources.length === 1 && isSmallObject(sources[0]) ? { ...sources[0] } : undefined;
    if (only && batch.#takeAscii(only)) return batch;
    forEachChange(only ? [only] : sources, batch.add.bind(batch));
    return batch;
  }

  // Settings are loaded once, before V8 has optimised anything, and then every call counts. So the
  // usual source, a small object of ASCII strings, is checked as a whole.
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
    if ('' in source || !PLAIN_NAME.test(names.join('')) || NEEDS_CARE.test(values.join(''))) {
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
    // Through a buffer, which frees the many small strings that V8 has so far only linked.
    this.#full.push(Buffer.from(this.#last, 'latin1').toString('latin1'));
    this.#last = '';
  }

  get chunks(): Chunks {
    return this.#full.length > 0 ? [...this.#full, this.#last] : this.#last;
  }

  /** The addon's result, unless it is a failure. */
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
