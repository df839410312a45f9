// Keeps a copy (the process.env object that a wrapping view replaced) in sync with the real
// environment. The traps in wrapping-proxy.ts call this class for each operation.
//
// Nothing reports a write by native code or by another thread, or a write made directly to the
// copy. So the rule is: before each read, compare both sides with what they had at the last sync
// (tracked-copy.ts), and carry over whichever side has changed. If both had `A` at the last sync:
//
//   copy  real
//   A     A     Nothing has changed, and the read gives A.
//   A     B     Native code or another thread wrote B. The copy gets B.
//   B     A     The program wrote B directly to the copy. The real variable gets B.
//   B     C     Both have changed. copy-to-real.ts decides.
//
// Where the thread has an own value (copies/own-value.ts), that takes the real value's place.
import { type Bytes, decode } from '../base/bytes';
import { keyOf, realAssignment, toText, ignoringBuiltIns } from '../copies/contents';
import { isPermanentWrite } from '../copies/listeners';
import { canContain, hasOwnValueEnded, isOurEntry, isRuntimeCopy } from '../copies/runtime-copy';
import { makeRoomFor } from '../core/cache';
import { newlyErased } from '../core/erasures';
import type { Cause } from '../core/hook';
import { visibleNames } from '../test-files/visible';
import { type CopyChange, CopyToReal } from './copy-to-real';
import type { OwnValues } from './own-values';
import type { LastSync, TrackedCopy } from './tracked-copy';
import { refuseSymbol, writeReal } from './real-variables';

/** The names that are in only one of the two lists. Neither list may have a name twice. */
function namesOnOneSide(keys: readonly (string | symbol)[], names: readonly string[]): Set<string> {
  // A copy was made from the real environment, so the lists usually begin with the same names in
  // the same order. Skipping those is quicker than adding each to a set and deleting it again.
  let same = 0;
  while (same < names.length && names[same] === keys[same]) same++;

  const unmatched = new Set(names.slice(same));
  for (const key of keys.slice(same)) {
    if (typeof key === 'string' && !unmatched.delete(key)) unmatched.add(key);
  }
  return unmatched;
}

export class Synchronizer {
  /** False while the view is detached. The copy then behaves like an ordinary object. */
  isRunning = false;
  /** Set only while the view is detached: finds the names that have been erased in the meantime. */
  #pickErased: ReturnType<typeof newlyErased> | undefined;
  readonly #copy: TrackedCopy;
  readonly #ownValues: OwnValues;
  readonly #toReal: CopyToReal;

  constructor(copy: TrackedCopy, ownValues: OwnValues) {
    this.#copy = copy;
    this.#ownValues = ownValues;
    this.#toReal = new CopyToReal(copy, ownValues);
  }

  start(): void {
    this.#dropErased();
    this.#pickErased = undefined;
    this.isRunning = true;
  }

  stop(): void {
    // Start watching first, so that an erasure during the last synchronization is not missed.
    const pickErased = newlyErased();
    this.refreshAll();
    this.#pickErased ??= pickErased;
    this.isRunning = false;
  }

  read(key: string): unknown {
    if (!this.isRunning) this.#dropErased();
    const { object } = this.#copy;
    const synced = this.#copy.lastSync(key);
    const name = this.#copy.spelling(key, synced);
    const found = object[name];
    if (!this.isRunning || this.#isInSync(name, found, synced)) return found;
    if (!canContain(object, name)) return this.#ownValues.textToShow(name);
    return this.#bringInSync(name, found) ? this.#copy.valueAtLastSync(name) : found;
  }

  /** Synchronizes one variable without calling a getter, and returns its descriptor in the copy. */
  refresh(key: string): PropertyDescriptor | undefined {
    if (!this.isRunning) this.#dropErased();
    const { object } = this.#copy;
    const synced = this.#copy.lastSync(key);
    const name = this.#copy.spelling(key, synced);
    const property = Reflect.getOwnPropertyDescriptor(object, name);
    if (!this.isRunning) return property;
    const found = this.#copy.peek(name, property);
    if (this.#isInSync(name, found, synced) || !canContain(object, name)) return property;
    this.#bringInSync(name, found);
    return Reflect.getOwnPropertyDescriptor(object, name);
  }

  has(key: string): boolean {
    return this.refresh(key) !== undefined || this.#copy.spelling(key) in this.#copy.object;
  }

  refreshAll(): void {
    for (const name of this.allNames()) this.refresh(name);
  }

  /**
   * Returns the copy's keys, after synchronizing each name that only one side has. A name that both
   * sides have is listed whatever its value, so its value is not checked until it is read.
   */
  listKeys(): (string | symbol)[] {
    if (!this.isRunning) {
      this.#dropErased();
      return Reflect.ownKeys(this.#copy.object);
    }
    const keys = Reflect.ownKeys(this.#copy.object);
    const realNames = visibleNames();
    makeRoomFor(realNames.length);
    const unmatched = namesOnOneSide(keys, realNames);
    for (const { name } of this.#ownValues.all()) unmatched.add(name);
    if (unmatched.size === 0) return keys;
    for (const name of unmatched) this.refresh(name);
    return Reflect.ownKeys(this.#copy.object);
  }

  /**
   * Writes the copy and, while the synchronizer is running, the real variable. `next` is the new
   * property, or absent for a deletion.
   */
  write(key: string, change: CopyChange, next?: PropertyDescriptor): boolean {
    const { object } = this.#copy;
    // The old value is about to be replaced, so it normally need not be synchronized. There are two
    // exceptions. A stopped synchronizer must first drop erased secrets. And with SHARE_ENV,
    // another thread may have overwritten one of this thread's own values, which this thread learns
    // only by synchronizing.
    if (!this.isRunning || isRuntimeCopy(object)) this.refresh(key);
    const name = this.#copy.spelling(key);
    if (!this.isRunning) return change(name);
    // Validate before writing, because the copy might truncate an invalid value, or might not let
    // the write be undone.
    refuseSymbol(key, next?.value);
    if (next) realAssignment(key, typeof next.value === 'string' ? next.value : '');
    if (canContain(object, name)) return this.#toReal.writeThrough(name, change, next);
    // The copy would garble this name, so only the real environment gets the variable.
    writeReal(key, next && toText(next.value));
    return true;
  }

  /** Updates the copy after a write that this thread made outside the view, as with `ENV.set`. */
  onWrite(names: readonly Bytes[], cause: Cause): void {
    if (this.#toReal.isWriting) return;
    if (!this.isRunning && cause !== 'erase') return;
    for (const name of cause === 'replace' ? this.allNames() : names.map(decode)) {
      if (isPermanentWrite(name, cause)) this.#toReal.endOwnValue(name);
      if (!canContain(this.#copy.object, name)) continue;
      const synced = this.#copy.lastSync(name);
      const text = this.#ownValues.textToShow(name);
      if (text !== synced?.text || !Object.is(this.#copy.peek(name), synced?.inCopy)) {
        this.#copy.put(this.#copy.spelling(name), text);
      }
    }
  }

  /** Makes the real environment match the copy, except where the copy has an own value. */
  overwriteRealEnvironment(): void {
    for (const name of this.allNames()) {
      if (canContain(this.#copy.object, name)) this.#toReal.overwriteReal(name);
    }
  }

  /** Every name that the real environment, the copy or the own values have, once each. */
  allNames(): string[] {
    const byKey = new Map<string, string>();
    for (const name of visibleNames()) byKey.set(keyOf(name), name);
    for (const name of this.#copy.names()) byKey.set(keyOf(name), name);
    for (const { name } of this.#ownValues.all()) byKey.set(keyOf(name), name);
    makeRoomFor(byKey.size);
    return [...byKey.values()];
  }

  /**
   * Deletes erased variables from a detached copy. The program may assign the copy back to
   * process.env, and that must not bring an erased secret back.
   */
  #dropErased(): void {
    for (const name of this.#pickErased?.(() => this.#copy.names()) ?? []) {
      this.#copy.put(name, undefined);
    }
  }

  #isInSync(name: string, found: unknown, synced: LastSync | undefined): boolean {
    const inCopy = ignoringBuiltIns(this.#copy.object, name, found);
    return Object.is(inCopy, synced?.inCopy) && this.#ownValues.textToShow(name) === synced?.text;
  }

  /**
   * Carries over whichever side has changed. Returns true if the copy was the side to be updated.
   */
  #bringInSync(name: string, found: unknown): boolean {
    const { object } = this.#copy;
    const inCopy = ignoringBuiltIns(object, name, found);
    if (!Object.is(inCopy, this.#copy.lastSync(name)?.inCopy)) {
      if (!isOurEntry(object, name, inCopy)) {
        this.#toReal.takeOutsideWrite(name, inCopy);
        return false;
      }
      // Another thread's view changed the shared copy, so the change is not a write by the program.
      if (hasOwnValueEnded(name)) this.#ownValues.end(name);
    }
    this.#copy.put(name, this.#ownValues.textToShow(name));
    return true;
  }
}
