// What a view shows and where its writes go.
import { possibleName, toAssignment } from '../base/arguments';
import { read } from '../core/cache';
import { variableNames } from '../core/snapshot';
import { assign, remove } from '../core/write';

export interface Variables {
  /** Never throws for a name. */
  get(name: string): string | undefined;
  names(): string[];
  /** Without a value it removes. */
  set(name: string, value: string | undefined): void;
}

export const realVariables: Variables = {
  get(name) {
    try {
      return read(name);
    } catch (error) {
      if (possibleName(name) === undefined) return undefined;
      throw error;
    }
  },
  names: variableNames,
  set(name, value) {
    if (value === undefined) remove(possibleName(name));
    else assign(name, value, toAssignment);
  },
};

/** A plain copy. */
export function frozenInTime(source: Variables): Variables {
  const values = new Map(source.names().map((name) => [name, source.get(name)]));
  return {
    get: (name) => values.get(name),
    names: () => [...values.keys()],
    set(name, value) {
      if (value === undefined) values.delete(name);
      else values.set(name, value);
    },
  };
}
