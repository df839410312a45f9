// The values that one thread's process.env shows in place of the real ones. copies/own-value.ts has
// the rules.
import { isInScope, keyOf } from '../copies/contents';
import type { OwnValue } from '../copies/own-value';
import { readShown } from './view';

export class OwnValues {
  /** By `keyOf`. */
  #byKey = new Map<string, OwnValue>();

  all(): OwnValue[] {
    return [...this.#byKey.values()];
  }

  replaceAll(ownValues: readonly OwnValue[]): void {
    this.#byKey = new Map();
    for (const { name, value } of ownValues) this.add(name, value);
  }

  add(name: string, value: string | undefined): void {
    this.#byKey.set(keyOf(name), { name, value, couldUndoRemoval: true });
  }

  /** Returns whether there was one. */
  end(name: string): boolean {
    return this.#byKey.delete(keyOf(name));
  }

  /** What the view is to show for this name. */
  textToShow(name: string): string | undefined {
    const ownValue = this.showing(name);
    return ownValue ? ownValue.value : readShown(name);
  }

  /** The one for this name, unless a scope of this thread hides it. */
  showing(name: string): OwnValue | undefined {
    if (this.#byKey.size === 0) return undefined;
    const ownValue = this.#byKey.get(keyOf(name));
    return ownValue && !isInScope(name) ? ownValue : undefined;
  }
}
