// A copy (the process.env object that a wrapping view replaced), together with each variable's last
// sync: what the copy and the real environment contained when they last matched. Comparing each
// side with that record tells which of the two has changed since.
import { mendSurrogates } from '../base/surrogates';
import { type Copy, keyOf, namesIn, toText, ignoringBuiltIns } from '../copies/contents';
import { isOurEntry, isRuntimeCopy, putInto } from '../copies/runtime-copy';

/** Both sides of one variable, at the time when they last matched. */
export interface LastSync {
  /** The name as the copy spells it. On Windows, the real name may differ in case. */
  readonly name: string;
  /** The copy's value, which can have any type: Jest's process.env keeps numbers and objects. */
  readonly inCopy: unknown;
  /**
   * The real value, or the thread's own value if it has one. This is exact even where the copy has
   * garbled it, as a worker's process.env does with bytes that are not UTF-8.
   */
  readonly text: string | undefined;
}

export class TrackedCopy {
  /** Keyed by `keyOf`. A variable that both sides lack is not in the map. */
  readonly #lastSyncs = new Map<string, LastSync>();

  constructor(readonly object: Copy) {}

  /** The key under which the copy has, or would store, the variable that `name` refers to. */
  spelling(name: string, synced = this.lastSync(name)): string {
    return synced?.name ?? (isRuntimeCopy(this.object) ? mendSurrogates(name) : name);
  }

  /** The names that the copy has now, and those that it had at the last sync. Names may repeat. */
  names(): string[] {
    const synced = Array.from(this.#lastSyncs.values(), ({ name }) => name);
    return [...namesIn(this.object), ...synced];
  }

  /**
   * The copy's value. A getter that throws counts as an unset variable here, and the program gets
   * the error when it reads the variable itself.
   */
  value(name: string): unknown {
    try {
      return ignoringBuiltIns(this.object, name, this.object[name]);
    } catch {
      return undefined;
    }
  }

  /**
   * Like `value`, but never calls a getter of the copy, and assumes that its result is unchanged.
   */
  peek(name: string, property = Reflect.getOwnPropertyDescriptor(this.object, name)): unknown {
    if (property?.get) return this.lastSync(name)?.inCopy;
    return property ? property.value : ignoringBuiltIns(this.object, name, this.object[name]);
  }

  lastSync(name: string): LastSync | undefined {
    return this.#lastSyncs.get(keyOf(name));
  }

  recordSync(name: string, inCopy: unknown, text: string | undefined): void {
    if (inCopy === undefined && text === undefined) this.#lastSyncs.delete(keyOf(name));
    else this.#lastSyncs.set(keyOf(name), { name, inCopy, text });
  }

  /**
   * Records all of the copy's present values as in sync. Any difference from the real environment
   * then looks like a change on the real side, so the real value wins at the next read.
   */
  recordSyncOfAll(): void {
    this.#lastSyncs.clear();
    for (const name of namesIn(this.object)) {
      const inCopy = this.value(name);
      this.recordSync(name, inCopy, toText(inCopy));
    }
  }

  /** Writes to the copy, but not to the real environment, and records the variable as in sync. */
  put(name: string, text: string | undefined): void {
    putInto(this.object, name, text);
    this.recordSync(name, this.valueAfterWriting(name, text), text);
  }

  /**
   * The value that the copy stored when `text` was written to it, which may be garbled. If libc-env
   * in a thread that shares the copy has already overwritten that value, this returns `text`.
   */
  valueAfterWriting(name: string, text: string | undefined): unknown {
    const found = this.value(name);
    const isGarbled =
      text !== undefined && found !== text && found === Buffer.from(text).toString();
    if (found === text || isGarbled) return found;
    return isOurEntry(this.object, name, found) ? text : found;
  }

  /**
   * What `copy[name]` gave at the last sync. For an unset variable that may be an inherited member,
   * such as `toString`. The runtime's copy is not read again, as another thread may have changed
   * it.
   */
  valueAtLastSync(name: string): unknown {
    const { object } = this;
    const withoutVariable = isRuntimeCopy(object)
      ? (Object.getPrototypeOf(object) as Copy | null)
      : object;
    return this.lastSync(name)?.inCopy ?? withoutVariable?.[name];
  }
}
