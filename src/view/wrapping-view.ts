// The view for a process.env that is a copy. A write is made on the copy first, and what that then
// holds goes to libc. A read first puts the real value into the copy, if that value has changed.
import { toAssignment } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { isWindows } from '../base/platform';
import {
  type Copy,
  isInScope,
  keyOf,
  namesIn,
  putInto,
  toText,
  unlessBuiltIn,
} from '../copies/contents';
import { type Follower, followers, type Given, isLasting } from '../copies/followers';
import { erasedFromNow } from '../copies/initial';
import { makeRoomFor } from '../core/cache';
import type { Cause } from '../core/hook';
import { variableNames } from '../core/snapshot';
import { runtimeEnv } from '../runtime/which';
import { readReal, refuseSymbol, type View, views, writeReal } from './view';
import { wrappingProxy } from './wrapping-proxy';

/** The two sides of one variable, when they were last in step. */
interface InStep {
  /** As the copy spells it. */
  readonly name: string;
  readonly held: unknown;
  readonly text: string | undefined;
}

export class WrappingView implements View, Follower {
  readonly env: NodeJS.ProcessEnv;
  readonly #copy: Copy;
  /** By `keyOf`, as is `#given`. A variable that both sides lack has no item. */
  readonly #inStep = new Map<string, InStep>();
  #given = new Map<string, Given>();
  isAttached = false;

  constructor(copy: Copy) {
    this.#copy = copy;
    this.env = wrappingProxy(copy, this);
    for (const object of [copy, this.env]) {
      views().byObject.set(object, this);
      followers().byObject.set(object, this);
    }
  }

  read(key: string): unknown {
    const name = this.#spelling(key);
    const held = this.#copy[name];
    return this.#reconcile(name, held) ? this.#copy[name] : held;
  }

  /** Returns the name as the copy spells it. */
  refresh(key: string): string {
    const name = this.#spelling(key);
    this.#reconcile(name, this.#peek(name));
    return name;
  }

  refreshAll(): void {
    for (const name of this.#allNames()) this.refresh(name);
  }

  /** `change` makes the write on the copy, and says whether that took it. A removal has no `next`. */
  write(key: string, change: (name: string) => boolean, next?: PropertyDescriptor): boolean {
    if (!this.isAttached) return change(key);
    // Checked first, as the copy might cut the value short or refuse to be put back.
    refuseSymbol(key, next?.value);
    if (next) toAssignment(key, typeof next.value === 'string' ? next.value : '');
    const name = this.refresh(key);
    const before = Reflect.getOwnPropertyDescriptor(this.#copy, name);
    if (!change(name)) return false;
    // A spy takes a getter's place and counts its calls, so only the next read asks it.
    if (before?.get && next && !('value' in next)) return true;
    try {
      this.#passOn(name, this.#tryRead(name));
    } catch (error) {
      if (!before?.get) putInto(this.#copy, name, before?.value);
      throw error;
    }
    return true;
  }

  wrote(names: readonly Bytes[], cause: Cause): void {
    if (!this.isAttached && cause !== 'erase') return;
    for (const name of cause === 'replace' ? this.#allNames() : names.map(decode)) {
      if (isLasting(name, cause)) this.#given.delete(keyOf(name));
      const [last, text] = [this.#inStep.get(keyOf(name)), this.#wanted(name)];
      if (text !== last?.text || !Object.is(this.#peek(name), last?.held))
        this.#put(this.#spelling(name), text);
    }
  }

  givenValues(): Given[] {
    this.refreshAll();
    // While a scope hides a given value, the copy holds the scope's.
    return [...this.#given.values()].filter(({ name }) => !isInScope(name));
  }

  /** Starts from what the real environment holds, with these values on top. */
  follow(given: Given[]): void {
    this.#inStep.clear();
    for (const name of namesIn(this.#copy))
      this.#record(name, this.#tryRead(name), toText(this.#tryRead(name)));
    this.#start(given);
  }

  attach(given: Given[]): void {
    this.#start(given);
    for (const name of this.#allNames()) {
      const [held, last] = [this.#tryRead(name), this.#inStep.get(keyOf(name))];
      // The copy may have garbled bytes that are not UTF-8, and then only `text` has them.
      const text = last && Object.is(held, last.held) ? last.text : toText(held);
      if (text === this.#wanted(name)) this.#record(name, held, text);
      else this.#passOnOrKeep(name, held, text);
    }
  }

  detach(): Given[] {
    this.refreshAll();
    this.isAttached = false;
    return [...this.#given.values()];
  }

  save(): (restoreReal: () => void) => void {
    this.refreshAll();
    const [given, inStep, isErased] = [
      [...this.#given.values()],
      new Map(this.#inStep),
      erasedFromNow(),
    ];
    // The runtime's own copy holds only strings; any other may hold numbers or getters too.
    const properties =
      this.#copy === runtimeEnv() ? {} : Object.getOwnPropertyDescriptors(this.#copy);
    return (restoreReal) => {
      this.refreshAll();
      restoreReal();
      if (!this.isAttached) return;
      this.#start(given.filter(({ name }) => !isErased(name)));
      this.refreshAll();
      for (const [name, property] of Object.entries(properties)) {
        const { held, text } = inStep.get(keyOf(name)) ?? {};
        if (text !== this.#wanted(name) || !Reflect.defineProperty(this.#copy, name, property))
          continue;
        this.#record(name, held, text);
      }
    };
  }

  #start(given: Given[]): void {
    this.#given = new Map(given.map((each) => [keyOf(each.name), { ...each, mayBeRemoved: true }]));
    this.isAttached = true;
  }

  #spelling(name: string): string {
    return isWindows ? (this.#inStep.get(keyOf(name))?.name ?? name) : name;
  }

  #allNames(): string[] {
    const known = [...this.#inStep.values(), ...this.#given.values()].map(({ name }) => name);
    const all = [...variableNames(), ...namesIn(this.#copy), ...known];
    const names = [...new Map(all.map((name) => [keyOf(name), name])).values()];
    makeRoomFor(names.length);
    return names;
  }

  /** What this thread should see: a given value, unless a scope hides it, or else the real one. */
  #wanted(name: string): string | undefined {
    const given = this.#given.size > 0 ? this.#given.get(keyOf(name)) : undefined;
    return given && !isInScope(name) ? given.value : readReal(name);
  }

  /** What the copy holds, without calling a getter. */
  #peek(name: string): unknown {
    const property = Reflect.getOwnPropertyDescriptor(this.#copy, name);
    if (property?.get) return this.#inStep.get(keyOf(name))?.held;
    return property ? property.value : unlessBuiltIn(this.#copy, name, this.#copy[name]);
  }

  /** What the copy holds. A getter that throws is the next reader's matter, and no variable. */
  #tryRead(name: string): unknown {
    try {
      return unlessBuiltIn(this.#copy, name, this.#copy[name]);
    } catch {
      return undefined;
    }
  }

  /** Carries over whichever side has changed, and returns whether that changed the copy. */
  #reconcile(name: string, found: unknown): boolean {
    if (!this.isAttached) return false;
    const last = this.#inStep.get(keyOf(name));
    const held = unlessBuiltIn(this.#copy, name, found);
    if (!Object.is(held, last?.held)) {
      this.#passOnOrKeep(name, held, toText(held));
      return false;
    }
    const text = this.#wanted(name);
    if (text === last?.text) return false;
    this.#put(name, text);
    return true;
  }

  #put(name: string, text: string | undefined): void {
    putInto(this.#copy, name, text);
    this.#record(name, this.#tryRead(name), text);
  }

  #passOn(name: string, held: unknown, text = toText(held)): void {
    // The core announces the write, and the copy must not be written a second time.
    this.isAttached = false;
    try {
      writeReal(name, text);
    } finally {
      this.isAttached = true;
    }
    if (!isInScope(name)) this.#given.delete(keyOf(name));
    this.#record(name, held, text);
  }

  /** What no environment can hold is shown in this thread alone. */
  #passOnOrKeep(name: string, held: unknown, text: string | undefined): void {
    try {
      this.#passOn(name, held, text);
    } catch {
      this.#given.set(keyOf(name), { name, value: text, mayBeRemoved: true });
      this.#record(name, held, text);
    }
  }

  #record(name: string, held: unknown, text: string | undefined): void {
    if (held === undefined && text === undefined) this.#inStep.delete(keyOf(name));
    else this.#inStep.set(keyOf(name), { name, held, text });
  }
}
