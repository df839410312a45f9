// Adds up reads or writes that belong together.
import type { Read, Write } from './table';

/** Merges the items that have the same key, two at a time, by calling `sum`. */
export function totalsBy<Item>(
  items: Item[],
  keyOf: (item: Item) => string,
  sum: (one: Item, other: Item) => Item,
): Item[] {
  const totals = new Map<string, Item>();
  for (const item of items) {
    const earlier = totals.get(keyOf(item));
    totals.set(keyOf(item), earlier ? sum(earlier, item) : item);
  }
  return [...totals.values()];
}

export function sumOfReads(one: Read, other: Read): Read {
  return { ...one, count: one.count + other.count, setCount: one.setCount + other.setCount };
}

export function nameAndLibrary({ name, library }: Write): string {
  return `${name}\0${library}`;
}
