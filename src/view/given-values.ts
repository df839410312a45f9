// The values that one thread's process.env shows in place of the real ones. copies/given.ts has
// the rules.
import { isInScope, keyOf } from '../copies/contents';
import type { Given } from '../copies/given';
import { readShown } from './view';

export class GivenValues {
  /** By `keyOf`. */
  #byKey = new Map<string, Given>();

  all(): Given[] {
    return [...this.#byKey.values()];
  }

  replaceAll(given: readonly Given[]): void {
    this.#byKey = new Map();
    for (const { name, value } of given) this.add(name, value);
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
    const given = this.showing(name);
    return given ? given.value : readShown(name);
  }

  /** The one for this name, unless a scope of this thread hides it. */
  showing(name: string): Given | undefined {
    if (this.#byKey.size === 0) return undefined;
    const given = this.#byKey.get(keyOf(name));
    return given && !isInScope(name) ? given : undefined;
  }
}
