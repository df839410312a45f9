// Keeps a copy in step with the real environment. A read first carries over whichever side has
// changed, and a write is made on the copy first. What goes to libc goes through copy-to-real.ts.
import { type Bytes, decode } from '../base/bytes';
import { keyOf, realAssignment, toText, unlessBuiltIn } from '../copies/contents';
import { isLasting } from '../copies/followers';
import { canHold, hasGivenEnded, isOurEntry } from '../copies/store';
import { makeRoomFor } from '../core/cache';
import { newlyErased } from '../core/erasures';
import type { Cause } from '../core/hook';
import { visibleNames } from '../core/visible';
import { type CopyChange, CopyToReal } from './copy-to-real';
import type { GivenValues } from './given-values';
import type { TrackedCopy } from './tracked-copy';
import { refuseSymbol, writeReal } from './view';

export class Synchronizer {
  /** While it is not, the copy is an object like any other. */
  isRunning = false;
  /** Only while it is stopped. */
  #pickErased: ReturnType<typeof newlyErased> | undefined;
  readonly #copy: TrackedCopy;
  readonly #given: GivenValues;
  readonly #toReal: CopyToReal;

  constructor(copy: TrackedCopy, given: GivenValues) {
    this.#copy = copy;
    this.#given = given;
    this.#toReal = new CopyToReal(copy, given);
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
    if (!canHold(object, name)) return this.#given.textToShow(name);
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
    if (next) realAssignment(key, typeof next.value === 'string' ? next.value : '');
    if (canHold(this.#copy.object, this.#copy.spelling(key))) {
      return this.#toReal.writeThrough(this.refresh(key), change, next);
    }
    writeReal(key, next && toText(next.value));
    return true;
  }

  /** Takes in a write that this thread has made in another way than through the view. */
  wrote(names: readonly Bytes[], cause: Cause): void {
    if (this.#toReal.isWriting) return;
    if (!this.isRunning && cause !== 'erase') return;
    for (const name of cause === 'replace' ? this.allNames() : names.map(decode)) {
      if (isLasting(name, cause)) this.#toReal.endGiven(name);
      if (!canHold(this.#copy.object, name)) continue;
      const agreed = this.#copy.agreement(name);
      const text = this.#given.textToShow(name);
      if (text !== agreed?.text || !Object.is(this.#copy.peek(name), agreed?.inCopy)) {
        this.#copy.put(this.#copy.spelling(name), text);
      }
    }
  }

  /** Makes the real environment what the copy holds, but for the given values. */
  passAllOn(): void {
    for (const name of this.allNames()) {
      if (canHold(this.#copy.object, name)) this.#toReal.impose(name);
    }
  }

  allNames(): string[] {
    const given = this.#given.all().map(({ name }) => name);
    const all = [...visibleNames(), ...this.#copy.names(), ...given];
    const byKey = new Map(all.map((name) => [keyOf(name), name]));
    makeRoomFor(byKey.size);
    return [...byKey.values()];
  }

  /** A copy that is set aside may be assigned back, and must not bring a secret with it. */
  #dropErased(): void {
    for (const name of this.#pickErased?.(() => this.#copy.names()) ?? []) {
      this.#copy.put(name, undefined);
    }
  }

  #isInStep(name: string, found: unknown): boolean {
    const agreed = this.#copy.agreement(name);
    const inCopy = unlessBuiltIn(this.#copy.object, name, found);
    return Object.is(inCopy, agreed?.inCopy) && this.#given.textToShow(name) === agreed?.text;
  }

  /** Carries over whichever side has changed, and returns whether that changed the copy. */
  #bringInStep(name: string, found: unknown): boolean {
    const { object } = this.#copy;
    const inCopy = unlessBuiltIn(object, name, found);
    if (!Object.is(inCopy, this.#copy.agreement(name)?.inCopy)) {
      if (!isOurEntry(object, name, inCopy)) {
        this.#toReal.takeOutsideWrite(name, inCopy);
        return false;
      }
      if (hasGivenEnded(name)) this.#given.end(name);
    }
    this.#copy.put(name, this.#given.textToShow(name));
    return true;
  }
}
