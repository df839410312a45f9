// Keeps a copy in sync with the real environment. A read first carries over whichever side has
// changed, and a write is made on the copy first. What goes to libc goes through copy-to-real.ts.
import { type Bytes, decode } from '../base/bytes';
import { keyOf, realAssignment, toText, ignoringBuiltIns } from '../copies/contents';
import { isPermanentWrite } from '../copies/observers';
import { canContain, hasOwnValueEnded, isOurEntry, isRuntimeCopy } from '../copies/runtime-copy';
import { makeRoomFor } from '../core/cache';
import { newlyErased } from '../core/erasures';
import type { Cause } from '../core/hook';
import { visibleNames } from '../test-files/visible';
import { type CopyChange, CopyToReal } from './copy-to-real';
import type { OwnValues } from './own-values';
import type { LastSync, TrackedCopy } from './tracked-copy';
import { refuseSymbol, writeReal } from './view';

export class Synchronizer {
  /** While it is not, the copy is an object like any other. */
  isRunning = false;
  /** Only while it is stopped. */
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

  /** Brings one name in sync without calling a getter, and returns the copy's own property. */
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
   * Returns the copy's own keys, after bringing in sync each name that only one side has. A name that
   * both sides have is listed whatever its value, and the value is checked when it is read.
   */
  listKeys(): (string | symbol)[] {
    if (!this.isRunning) this.#dropErased();
    const keys = Reflect.ownKeys(this.#copy.object);
    if (!this.isRunning) return keys;
    const unmatched = new Set(visibleNames());
    makeRoomFor(unmatched.size);
    for (const key of keys) {
      if (typeof key === 'string' && !unmatched.delete(key)) unmatched.add(key);
    }
    for (const { name } of this.#ownValues.all()) unmatched.add(name);
    if (unmatched.size === 0) return keys;
    for (const name of unmatched) this.refresh(name);
    return Reflect.ownKeys(this.#copy.object);
  }

  /** A removal has no `next`. */
  write(key: string, change: CopyChange, next?: PropertyDescriptor): boolean {
    const { object } = this.#copy;
    // What the copy held is about to be replaced, so it need not be current. But only by catching up
    // does this thread learn that another, which shares the runtime's copy, has ended an own value.
    if (!this.isRunning || isRuntimeCopy(object)) this.refresh(key);
    const name = this.#copy.spelling(key);
    if (!this.isRunning) return change(name);
    // Checked first, as the copy might cut the value short or refuse to be put back.
    refuseSymbol(key, next?.value);
    if (next) realAssignment(key, typeof next.value === 'string' ? next.value : '');
    if (canContain(object, name)) return this.#toReal.writeThrough(name, change, next);
    writeReal(key, next && toText(next.value));
    return true;
  }

  /** Takes in a write that this thread has made in another way than through the view. */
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

  /** Makes the real environment what the copy holds, but for the own values. */
  overwriteRealEnvironment(): void {
    for (const name of this.allNames()) {
      if (canContain(this.#copy.object, name)) this.#toReal.overwriteReal(name);
    }
  }

  allNames(): string[] {
    const byKey = new Map<string, string>();
    for (const name of visibleNames()) byKey.set(keyOf(name), name);
    for (const name of this.#copy.names()) byKey.set(keyOf(name), name);
    for (const { name } of this.#ownValues.all()) byKey.set(keyOf(name), name);
    makeRoomFor(byKey.size);
    return [...byKey.values()];
  }

  /** A copy that is set aside may be assigned back, and must not bring a secret with it. */
  #dropErased(): void {
    for (const name of this.#pickErased?.(() => this.#copy.names()) ?? []) {
      this.#copy.put(name, undefined);
    }
  }

  #isInSync(name: string, found: unknown, synced: LastSync | undefined): boolean {
    const inCopy = ignoringBuiltIns(this.#copy.object, name, found);
    return Object.is(inCopy, synced?.inCopy) && this.#ownValues.textToShow(name) === synced?.text;
  }

  /** Carries over whichever side has changed, and returns whether that changed the copy. */
  #bringInSync(name: string, found: unknown): boolean {
    const { object } = this.#copy;
    const inCopy = ignoringBuiltIns(object, name, found);
    if (!Object.is(inCopy, this.#copy.lastSync(name)?.inCopy)) {
      if (!isOurEntry(object, name, inCopy)) {
        this.#toReal.takeOutsideWrite(name, inCopy);
        return false;
      }
      if (hasOwnValueEnded(name)) this.#ownValues.end(name);
    }
    this.#copy.put(name, this.#ownValues.textToShow(name));
    return true;
  }
}
