// A copy, with a record of what it and the real environment held when they last agreed. From that
// record one can tell which of the two has changed since.
import { mendSurrogates } from '../base/surrogates';
import { type Copy, keyOf, namesIn, toText, unlessBuiltIn } from '../copies/contents';
import { isOurEntry, isRuntimeCopy, putInto } from '../copies/runtime-copy';

/** Both sides of one variable, when they last agreed. */
export interface Agreement {
  /** As the copy spells it. */
  readonly name: string;
  /** Any value: a copy may hold numbers or objects. */
  readonly inCopy: unknown;
  /** The text that this stands for. It is exact where the copy has garbled it. */
  readonly text: string | undefined;
}

export class TrackedCopy {
  /** By `keyOf`. A variable that both sides lack has no item. */
  readonly #agreements = new Map<string, Agreement>();

  constructor(readonly object: Copy) {}

  /** The name under which the copy has, or would put, the variable that `name` stands for. */
  spelling(name: string, agreed = this.agreement(name)): string {
    return agreed?.name ?? (isRuntimeCopy(this.object) ? mendSurrogates(name) : name);
  }

  /** The names that it holds, and those that it held when the sides last agreed. */
  names(): string[] {
    const agreed = Array.from(this.#agreements.values(), ({ name }) => name);
    return [...namesIn(this.object), ...agreed];
  }

  /** A getter that throws is the next reader's matter, and counts as no variable. */
  value(name: string): unknown {
    try {
      return unlessBuiltIn(this.object, name, this.object[name]);
    } catch {
      return undefined;
    }
  }

  /** Like `value`, but a getter is not called, and counts as unchanged. */
  peek(name: string, property = Reflect.getOwnPropertyDescriptor(this.object, name)): unknown {
    if (property?.get) return this.agreement(name)?.inCopy;
    return property ? property.value : unlessBuiltIn(this.object, name, this.object[name]);
  }

  agreement(name: string): Agreement | undefined {
    return this.#agreements.get(keyOf(name));
  }

  agree(name: string, inCopy: unknown, text: string | undefined): void {
    if (inCopy === undefined && text === undefined) this.#agreements.delete(keyOf(name));
    else this.#agreements.set(keyOf(name), { name, inCopy, text });
  }

  /** From now on, nothing that the copy holds at present counts as a change. */
  agreeToAll(): void {
    this.#agreements.clear();
    for (const name of namesIn(this.object)) {
      const inCopy = this.value(name);
      this.agree(name, inCopy, toText(inCopy));
    }
  }

  /** Writes the copy alone. */
  put(name: string, text: string | undefined): void {
    putInto(this.object, name, text);
    this.agree(name, this.valueAfterWriting(name, text), text);
  }

  /** What the copy has made of `text`, whatever a thread that shares it has put there since. */
  valueAfterWriting(name: string, text: string | undefined): unknown {
    const found = this.value(name);
    const isGarbled =
      text !== undefined && found !== text && found === Buffer.from(text).toString();
    if (found === text || isGarbled) return found;
    return isOurEntry(this.object, name, found) ? text : found;
  }

  /** What a read of the copy gave when the sides last agreed. */
  agreedValue(name: string): unknown {
    const { object } = this;
    const withoutVariable = isRuntimeCopy(object)
      ? (Object.getPrototypeOf(object) as Copy | null)
      : object;
    return this.agreement(name)?.inCopy ?? withoutVariable?.[name];
  }
}
