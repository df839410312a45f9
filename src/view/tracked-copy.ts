// A copy, with a record of what it and the real environment held when they were last in sync. From that
// record one can tell which of the two has changed since.
import { mendSurrogates } from '../base/surrogates';
import { type Copy, keyOf, namesIn, toText, ignoringBuiltIns } from '../copies/contents';
import { isOurEntry, isRuntimeCopy, putInto } from '../copies/runtime-copy';

/** Both sides of one variable, when they were last in sync. */
export interface LastSync {
  /** As the copy spells it. */
  readonly name: string;
  /** Any value: a copy may hold numbers or objects. */
  readonly inCopy: unknown;
  /** The text that this stands for. It is exact where the copy has garbled it. */
  readonly text: string | undefined;
}

export class TrackedCopy {
  /** By `keyOf`. A variable that both sides lack has no item. */
  readonly #lastSyncs = new Map<string, LastSync>();

  constructor(readonly object: Copy) {}

  /** The name under which the copy has, or would put, the variable that `name` stands for. */
  spelling(name: string, synced = this.lastSync(name)): string {
    return synced?.name ?? (isRuntimeCopy(this.object) ? mendSurrogates(name) : name);
  }

  /** The names that it holds, and those that it held when the sides were last in sync. */
  names(): string[] {
    const synced = Array.from(this.#lastSyncs.values(), ({ name }) => name);
    return [...namesIn(this.object), ...synced];
  }

  /** A getter that throws is the next reader's matter, and counts as no variable. */
  value(name: string): unknown {
    try {
      return ignoringBuiltIns(this.object, name, this.object[name]);
    } catch {
      return undefined;
    }
  }

  /** Like `value`, but a getter is not called, and counts as unchanged. */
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

  /** From now on, nothing that the copy holds at present counts as a change. */
  recordSyncOfAll(): void {
    this.#lastSyncs.clear();
    for (const name of namesIn(this.object)) {
      const inCopy = this.value(name);
      this.recordSync(name, inCopy, toText(inCopy));
    }
  }

  /** Writes the copy alone. */
  put(name: string, text: string | undefined): void {
    putInto(this.object, name, text);
    this.recordSync(name, this.valueAfterWriting(name, text), text);
  }

  /** What the copy has made of `text`, whatever a thread that shares it has put there since. */
  valueAfterWriting(name: string, text: string | undefined): unknown {
    const found = this.value(name);
    const isGarbled =
      text !== undefined && found !== text && found === Buffer.from(text).toString();
    if (found === text || isGarbled) return found;
    return isOurEntry(this.object, name, found) ? text : found;
  }

  /** What a read of the copy gave when the sides were last in sync. */
  valueAtLastSync(name: string): unknown {
    const { object } = this;
    const withoutVariable = isRuntimeCopy(object)
      ? (Object.getPrototypeOf(object) as Copy | null)
      : object;
    return this.lastSync(name)?.inCopy ?? withoutVariable?.[name];
  }
}
