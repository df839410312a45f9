// Keeps a copy in step with the real environment. A write is made on the copy first, and what that
// then holds goes to libc. A read first carries over whichever side has changed.
import { toAssignment } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { isInScope, keyOf, putInto, toText, unlessBuiltIn } from '../copies/contents';
import { isLasting } from '../copies/followers';
import { makeRoomFor } from '../core/cache';
import type { Cause } from '../core/hook';
import { variableNames } from '../core/snapshot';
import type { GivenValues } from './given-values';
import type { TrackedCopy } from './tracked-copy';
import { readReal, refuseSymbol, writeReal } from './view';

/** Makes one write on the copy, and says whether that took it. */
export type CopyChange = (name: string) => boolean;

export class Synchronizer {
  /** While it is not, the copy is an object like any other. */
  isRunning = false;
  readonly #copy: TrackedCopy;
  readonly #given: GivenValues;

  constructor(copy: TrackedCopy, given: GivenValues) {
    this.#copy = copy;
    this.#given = given;
  }

  read(key: string): unknown {
    const { object } = this.#copy;
    const name = this.#copy.spelling(key);
    const found = object[name];
    return this.#reconcile(name, found) ? object[name] : found;
  }

  /** Returns the name as the copy spells it. */
  refresh(key: string): string {
    const name = this.#copy.spelling(key);
    this.#reconcile(name, this.#copy.peek(name));
    return name;
  }

  refreshAll(): void {
    for (const name of this.#allNames()) this.refresh(name);
  }

  /** A removal has no `next`. */
  write(key: string, change: CopyChange, next?: PropertyDescriptor): boolean {
    if (!this.isRunning) return change(key);
    // Checked first, as the copy might cut the value short or refuse to be put back.
    refuseSymbol(key, next?.value);
    if (next) toAssignment(key, typeof next.value === 'string' ? next.value : '');
    const name = this.refresh(key);
    const before = Reflect.getOwnPropertyDescriptor(this.#copy.object, name);
    if (!change(name)) return false;
    // A spy takes a getter's place and counts its calls, so only the next read asks it.
    if (before?.get && next && !('value' in next)) return true;
    try {
      this.#passOn(name, this.#copy.value(name));
    } catch (error) {
      if (!before?.get) putInto(this.#copy.object, name, before?.value);
      throw error;
    }
    return true;
  }

  /** Takes in a write that this thread has made in another way than through the view. */
  wrote(names: readonly Bytes[], cause: Cause): void {
    if (!this.isRunning && cause !== 'erase') return;
    for (const name of cause === 'replace' ? this.#allNames() : names.map(decode)) {
      if (isLasting(name, cause)) this.#given.end(name);
      const agreed = this.#copy.agreement(name);
      const text = this.textToShow(name);
      if (text !== agreed?.text || !Object.is(this.#copy.peek(name), agreed?.inCopy)) {
        this.#copy.put(this.#copy.spelling(name), text);
      }
    }
  }

  /** Makes the real environment what the copy holds, but for the given values. */
  passAllOn(): void {
    for (const name of this.#allNames()) {
      const inCopy = this.#copy.value(name);
      const agreed = this.#copy.agreement(name);
      const text = agreed && Object.is(inCopy, agreed.inCopy) ? agreed.text : toText(inCopy);
      if (text === this.textToShow(name)) this.#copy.agree(name, inCopy, text);
      else this.#passOnOrKeep(name, inCopy, text);
    }
  }

  textToShow(name: string): string | undefined {
    const given = this.#given.showing(name);
    return given ? given.value : readReal(name);
  }

  #allNames(): string[] {
    const given = this.#given.all().map(({ name }) => name);
    const all = [...variableNames(), ...this.#copy.names(), ...given];
    const byKey = new Map(all.map((name) => [keyOf(name), name]));
    makeRoomFor(byKey.size);
    return [...byKey.values()];
  }

  /** Carries over whichever side has changed, and returns whether that changed the copy. */
  #reconcile(name: string, found: unknown): boolean {
    if (!this.isRunning) return false;
    const agreed = this.#copy.agreement(name);
    const inCopy = unlessBuiltIn(this.#copy.object, name, found);
    if (!Object.is(inCopy, agreed?.inCopy)) {
      this.#passOnOrKeep(name, inCopy, toText(inCopy));
      return false;
    }
    const text = this.textToShow(name);
    if (text === agreed?.text) return false;
    this.#copy.put(name, text);
    return true;
  }

  #passOn(name: string, inCopy: unknown, text = toText(inCopy)): void {
    // The core announces the write, and the copy must not be written a second time.
    this.isRunning = false;
    try {
      writeReal(name, text);
    } finally {
      this.isRunning = true;
    }
    if (!isInScope(name)) this.#given.end(name);
    this.#copy.agree(name, inCopy, text);
  }

  /** What no environment can hold is shown in this thread alone. */
  #passOnOrKeep(name: string, inCopy: unknown, text: string | undefined): void {
    try {
      this.#passOn(name, inCopy, text);
    } catch {
      this.#given.add(name, text);
      this.#copy.agree(name, inCopy, text);
    }
  }
}
