// Keeps a copy in step with the real environment. A write is made on the copy first, and what that
// then holds goes to libc. A read first carries over whichever side has changed.
import { toAssignment } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { isInScope, keyOf, toText, unlessBuiltIn } from '../copies/contents';
import { isLasting } from '../copies/followers';
import {
  canHold,
  changeCopy,
  claimEntry,
  hasGivenEnded,
  isOurEntry,
  isStore,
  putInto,
  recordEndOfGiven,
} from '../copies/store';
import { makeRoomFor } from '../core/cache';
import { newlyErased } from '../core/erasures';
import type { Cause } from '../core/hook';
import { variableNames } from '../core/snapshot';
import { hiddenNames } from '../core/visible';
import { isMainThread } from '../runtime/module-load-list';
import type { GivenValues } from './given-values';
import type { TrackedCopy } from './tracked-copy';
import { readShown, refuseSymbol, writeReal } from './view';

/** Makes one write on the copy, and says whether that took it. */
export type CopyChange = (name: string) => boolean;

export class Synchronizer {
  /** While it is not, the copy is an object like any other. */
  isRunning = false;
  /** Only while it is stopped. */
  #pickErased: ReturnType<typeof newlyErased> | undefined;
  readonly #copy: TrackedCopy;
  readonly #given: GivenValues;

  constructor(copy: TrackedCopy, given: GivenValues) {
    this.#copy = copy;
    this.#given = given;
  }

  start(): void {
    this.#dropErased();
    this.#pickErased = undefined;
    this.isRunning = true;
  }

  stop(): void {
    const pickErased = newlyErased();
    this.refreshAll();
    this.#pickErased ??= pickErased;
    this.isRunning = false;
  }

  read(key: string): unknown {
    if (!this.isRunning) this.#dropErased();
    const { object } = this.#copy;
    const name = this.#copy.spelling(key);
    const found = object[name];
    if (!this.isRunning || this.#isInStep(name, found)) return found;
    if (!canHold(object, name)) return this.textToShow(name);
    return this.#bringInStep(name, found) ? this.#copy.agreedValue(name) : found;
  }

  /** Returns the name as the copy spells it. */
  refresh(key: string): string {
    const name = this.#copy.spelling(key);
    if (!this.isRunning) {
      this.#dropErased();
      return name;
    }
    const found = this.#copy.peek(name);
    if (!this.#isInStep(name, found) && canHold(this.#copy.object, name)) {
      this.#bringInStep(name, found);
    }
    return name;
  }

  refreshAll(): void {
    for (const name of this.allNames()) this.refresh(name);
  }

  /** A removal has no `next`. */
  write(key: string, change: CopyChange, next?: PropertyDescriptor): boolean {
    if (!this.isRunning) return change(this.refresh(key));
    // Checked first, as the copy might cut the value short or refuse to be put back.
    refuseSymbol(key, next?.value);
    if (next) toAssignment(key, typeof next.value === 'string' ? next.value : '');
    const { object } = this.#copy;
    if (!canHold(object, key)) {
      writeReal(key, next && toText(next.value));
      return true;
    }
    const name = this.refresh(key);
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
      this.#passOn(name, inCopy, toText(inCopy));
    } catch (error) {
      if (!before?.get) putInto(object, name, before?.value);
      throw error;
    }
    if (!isKnown) claimEntry(object, name, toText(inCopy));
    return true;
  }

  /** Takes in a write that this thread has made in another way than through the view. */
  wrote(names: readonly Bytes[], cause: Cause): void {
    if (!this.isRunning && cause !== 'erase') return;
    for (const name of cause === 'replace' ? this.allNames() : names.map(decode)) {
      if (isLasting(name, cause)) this.#endGiven(name);
      if (!canHold(this.#copy.object, name)) continue;
      const agreed = this.#copy.agreement(name);
      const text = this.textToShow(name);
      if (text !== agreed?.text || !Object.is(this.#copy.peek(name), agreed?.inCopy)) {
        this.#copy.put(this.#copy.spelling(name), text);
      }
    }
  }

  /** Makes the real environment what the copy holds, but for the given values. */
  passAllOn(): void {
    for (const name of this.allNames()) {
      if (!canHold(this.#copy.object, name)) continue;
      const inCopy = this.#copy.value(name);
      const agreed = this.#copy.agreement(name);
      const text = agreed && Object.is(inCopy, agreed.inCopy) ? agreed.text : toText(inCopy);
      if (text === this.textToShow(name)) this.#copy.agree(name, inCopy, text);
      else this.#passOnOrKeep(name, inCopy, text);
    }
  }

  textToShow(name: string): string | undefined {
    const given = this.#given.showing(name);
    return given ? given.value : readShown(name);
  }

  /** A copy that is set aside may be assigned back, and must not bring a secret with it. */
  #dropErased(): void {
    for (const name of this.#pickErased?.(() => this.#copy.names()) ?? []) {
      this.#copy.put(name, undefined);
    }
  }

  allNames(): string[] {
    const given = this.#given.all().map(({ name }) => name);
    const all = [...variableNames(), ...hiddenNames().map(decode), ...this.#copy.names(), ...given];
    const byKey = new Map(all.map((name) => [keyOf(name), name]));
    makeRoomFor(byKey.size);
    return [...byKey.values()];
  }

  #isInStep(name: string, found: unknown): boolean {
    const agreed = this.#copy.agreement(name);
    const inCopy = unlessBuiltIn(this.#copy.object, name, found);
    return Object.is(inCopy, agreed?.inCopy) && this.textToShow(name) === agreed?.text;
  }

  /** Carries over whichever side has changed, and returns whether that changed the copy. */
  #bringInStep(name: string, found: unknown): boolean {
    const { object } = this.#copy;
    const inCopy = unlessBuiltIn(object, name, found);
    if (!Object.is(inCopy, this.#copy.agreement(name)?.inCopy)) {
      if (!isOurEntry(object, name, inCopy)) {
        this.#takeOutsideWrite(name, inCopy);
        return false;
      }
      if (hasGivenEnded(name)) this.#given.end(name);
    }
    this.#copy.put(name, this.textToShow(name));
    return true;
  }

  /** The program has written to the copy itself, past the view. */
  #takeOutsideWrite(name: string, inCopy: unknown): void {
    const { object } = this.#copy;
    const text = toText(inCopy);
    claimEntry(object, name, text);
    // If the real variable has changed too, nobody knows which write came later. Any thread may
    // have made the one to a worker's store, long ago, so there the real variable stands.
    const shown = this.textToShow(name);
    const isContested = shown !== text && shown !== this.#copy.agreement(name)?.text;
    if (isContested && isStore(object) && !isMainThread()) this.#keep(name, inCopy, text);
    else this.#passOnOrKeep(name, inCopy, text);
  }

  #endGiven(name: string): void {
    if (this.#given.end(name)) recordEndOfGiven(this.#copy.object, name);
  }

  #passOn(name: string, inCopy: unknown, text: string | undefined): void {
    // The core announces the write, and the copy must not be written a second time.
    this.isRunning = false;
    try {
      writeReal(name, text);
    } finally {
      this.isRunning = true;
    }
    const isGivenAgain = text !== undefined && text === this.#given.showing(name)?.value;
    if (!isGivenAgain && !isInScope(name)) this.#endGiven(name);
    this.#copy.agree(name, inCopy, text);
  }

  /** What no environment can hold is shown in this thread alone. */
  #passOnOrKeep(name: string, inCopy: unknown, text: string | undefined): void {
    try {
      this.#passOn(name, inCopy, text);
    } catch {
      this.#keep(name, inCopy, text);
    }
  }

  #keep(name: string, inCopy: unknown, text: string | undefined): void {
    this.#given.add(name, text);
    this.#copy.agree(name, inCopy, text);
  }
}
