// One direction of a wrapping view: it writes to the real environment what the copy has come to hold.
import { toText } from '../copies/contents';
import {
  changeCopy,
  claimEntry,
  isRuntimeCopy,
  putInto,
  recordEndOfOwnValue,
} from '../copies/runtime-copy';
import { isMainThread } from '../runtime/module-load-list';
import type { OwnValues } from './own-values';
import type { TrackedCopy } from './tracked-copy';
import { writeReal } from './view';

/** Makes one write on the copy, and says whether that took it. */
export type CopyChange = (name: string) => boolean;

export class CopyToReal {
  /** The core announces each write, and the copy must not be written a second time for ours. */
  isWriting = false;
  readonly #copy: TrackedCopy;
  readonly #ownValues: OwnValues;

  constructor(copy: TrackedCopy, ownValues: OwnValues) {
    this.#copy = copy;
    this.#ownValues = ownValues;
  }

  /** Lets the copy take a write in its own way, and passes on the result. A removal has no `next`. */
  writeThrough(name: string, change: CopyChange, next?: PropertyDescriptor): boolean {
    const { object } = this.#copy;
    const before = Reflect.getOwnPropertyDescriptor(object, name);
    // Only for a string or a removal is it known beforehand what the copy will hold.
    const text = typeof next?.value === 'string' ? next.value : undefined;
    const isKnown = text !== undefined || !next;
    const isTaken = isKnown ? changeCopy(object, name, text, () => change(name)) : change(name);
    if (!isTaken) return false;
    // A spy takes a getter's place and counts its calls, so only the next read asks it.
    if (before?.get && next && !('value' in next)) return true;
    const inCopy = isKnown ? this.#copy.valueAfterWriting(name, text) : this.#copy.value(name);
    try {
      this.#writeToReal(name, inCopy, toText(inCopy));
    } catch (error) {
      if (!before?.get) putInto(object, name, before?.value);
      throw error;
    }
    if (!isKnown) claimEntry(object, name, toText(inCopy));
    return true;
  }

  /** Makes the real variable what the copy holds, unless the view would show that anyway. */
  overwriteReal(name: string): void {
    const inCopy = this.#copy.value(name);
    const synced = this.#copy.lastSync(name);
    const text = synced && Object.is(inCopy, synced.inCopy) ? synced.text : toText(inCopy);
    if (text === this.#ownValues.textToShow(name)) this.#copy.recordSync(name, inCopy, text);
    else this.#writeToRealOrKeepAsOwnValue(name, inCopy, text);
  }

  /** The program has written to the copy itself, past the view. */
  takeOutsideWrite(name: string, inCopy: unknown): void {
    const { object } = this.#copy;
    const text = toText(inCopy);
    claimEntry(object, name, text);
    // If the real variable has changed too, nobody knows which write came later. Any thread may
    // have made the one to a worker's runtime's copy, long ago, so there the real variable stands.
    const shown = this.#ownValues.textToShow(name);
    const isContested = shown !== text && shown !== this.#copy.lastSync(name)?.text;
    if (isContested && isRuntimeCopy(object) && !isMainThread())
      this.#keepAsOwnValue(name, inCopy, text);
    else this.#writeToRealOrKeepAsOwnValue(name, inCopy, text);
  }

  endOwnValue(name: string): void {
    if (this.#ownValues.end(name)) recordEndOfOwnValue(this.#copy.object, name);
  }

  #writeToReal(name: string, inCopy: unknown, text: string | undefined): void {
    this.isWriting = true;
    try {
      writeReal(name, text);
    } finally {
      this.isWriting = false;
    }
    const ownValue = this.#ownValues.showing(name);
    const isOwnValueAgain = text !== undefined && text === ownValue?.value;
    if (ownValue && !isOwnValueAgain) this.endOwnValue(name);
    this.#copy.recordSync(name, inCopy, text);
  }

  /** What no environment can hold is shown in this thread alone. */
  #writeToRealOrKeepAsOwnValue(name: string, inCopy: unknown, text: string | undefined): void {
    try {
      this.#writeToReal(name, inCopy, text);
    } catch {
      this.#keepAsOwnValue(name, inCopy, text);
    }
  }

  #keepAsOwnValue(name: string, inCopy: unknown, text: string | undefined): void {
    this.#ownValues.add(name, text);
    this.#copy.recordSync(name, inCopy, text);
  }
}
