// The real environment as a thread or sandbox with a copy of its own sees it. Given values lie on
// top until the thread writes those names. The copy stays in use: our writes go to it too, as new
// workers start from it, and what other code writes to it is passed on when we next look.
import { possibleName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { type Copy, heldIn, keyOf, namesIn } from '../core/copy';
import { type Given, isInScope, isLasting, type Listener, type WriteKind } from '../core/listeners';
import { realVariables, type Variables } from './variables';

interface Slot {
  /** As the copy spells it. */
  readonly name: string;
  /** What the copy held when we last looked. */
  held: unknown;
  given: Given | undefined;
}

export class OwnValues implements Variables, Listener {
  readonly #copy: Copy;
  readonly #slots = new Map<string, Slot>();

  /** `written` collects the `keyOf` each name that this thread writes. */
  constructor(
    copy: Copy,
    readonly written?: Set<string>,
  ) {
    this.#copy = copy;
    for (const name of namesIn(copy)) this.#slotFor(name).held = copy[name];
  }

  get(name: string): string | undefined {
    const slot = this.#catchUpOn(name);
    return slot?.given ? this.#shown(slot) : realVariables.get(name);
  }

  names(): string[] {
    this.catchUp();
    const names = new Map(realVariables.names().map((name) => [keyOf(name), name]));
    for (const [key, slot] of this.#slots) {
      if (!slot.given) continue;
      if (this.#shown(slot) === undefined) names.delete(key);
      else names.set(key, slot.name);
    }
    return [...names.values()];
  }

  set(name: string, value: string | undefined): void {
    realVariables.set(name, value);
    this.written?.add(keyOf(name));
    // The core tells only the present process.env, which this may no longer be.
    this.#note(name, !isInScope(possibleName(name)));
  }

  /** Shows a value in this thread alone. */
  keep(given: Given): void {
    this.#slotFor(given.name).given = given;
  }

  /** Writes for the whole process; what no environment can hold is shown in this thread alone. */
  setOrKeep(name: string, value: string | undefined): void {
    try {
      this.set(name, value);
    } catch {
      this.keep({ name, value, mayBeRemoved: true });
    }
  }

  /** Passes on all that has been written to the copy. */
  catchUp(): void {
    const known = Array.from(this.#slots.values(), (slot) => slot.name);
    for (const name of [...known, ...namesIn(this.#copy)]) this.#catchUpOn(name);
  }

  /** Makes the copy hold what is shown. */
  refreshCopy(): void {
    const known = Array.from(this.#slots.values(), (slot) => slot.name);
    for (const name of [...this.names(), ...known]) this.#note(name, false);
  }

  wrote(name: Bytes, kind: WriteKind): void {
    this.written?.add(keyOf(decode(name)));
    this.#note(decode(name), isLasting(name, kind));
  }

  wroteAll(): void {
    for (const [key, { name }] of [...this.#slots]) {
      this.written?.add(key);
      this.#note(name, true);
    }
  }

  givenValues(): Given[] {
    this.catchUp();
    return [...this.#slots.values()].flatMap(({ given, name }) =>
      // While a scope hides a given value, the copy holds the scope's.
      given && !isInScope(possibleName(name)) ? { ...given, mayBeRemoved: true } : [],
    );
  }

  #slotFor(name: string): Slot {
    const slot = this.#slots.get(keyOf(name)) ?? { name, held: undefined, given: undefined };
    this.#slots.set(keyOf(name), slot);
    return slot;
  }

  #shown({ name, given }: Slot): string | undefined {
    return given && !isInScope(possibleName(name)) ? given.value : realVariables.get(name);
  }

  /** Returns the slot that the name had. */
  #catchUpOn(name: string): Slot | undefined {
    const slot = this.#slots.get(keyOf(name));
    if (this.#copy[slot?.name ?? name] !== slot?.held) this.#passOn(name);
    return slot;
  }

  #passOn(spelling: string): void {
    const slot = this.#slotFor(spelling);
    const wasHeld = slot.held !== undefined;
    slot.held = this.#copy[slot.name];
    const value = heldIn(this.#copy, slot.name);
    if (value !== undefined || wasHeld) this.setOrKeep(slot.name, value);
  }

  #note(spelling: string, endsGiven: boolean): void {
    const slot = this.#slotFor(spelling);
    if (endsGiven) slot.given = undefined;
    const value = this.#shown(slot);
    if (value !== heldIn(this.#copy, slot.name)) {
      // Reflect, as the copy may be frozen.
      if (value === undefined) Reflect.deleteProperty(this.#copy, slot.name);
      else Reflect.set(this.#copy, slot.name, value);
    }
    slot.held = this.#copy[slot.name];
    if (slot.held === undefined && !slot.given) this.#slots.delete(keyOf(spelling));
  }
}
