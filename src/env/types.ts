// ENV's public types, with the doc comments that users see.
/** What can be written. Bytes are stored as they are. */
export type Value = string | Uint8Array;

/** Names and values for a bulk write. A nullish value deletes. */
export type Source<T = Record<string, Value | null | undefined>> =
  Pairs | (T & { readonly [K in keyof T]: Value | null | undefined });
/** A `Map`, an array of pairs, a generator or `ENV`. */
export type Pairs = Iterable<readonly [string, Value | null | undefined]>;
/** The arguments of `ENV.update`. */
export type Sources<T extends readonly object[] = Source[]> = { [K in keyof T]: Source<T[K]> };

/** Accepts a variable by returning something truthy. */
export type Predicate = (name: string, value: string) => unknown;
/** Chooses the value for a name that exists. */
export type OnConflict = (
  name: string,
  old: string,
  incoming: Value | null | undefined,
) => Value | null | undefined;

/** The reads that `ENV` and `ENV.secure` share. */
export interface Lookups {
  /** The value, or `undefined`. An empty value is present. */
  readonly get: (name: string) => string | undefined;
  /**
   * The value; else the fallback, which is called with the name if it is a function.
   *
   * @throws `KeyError` if the variable is not set and no fallback is passed.
   * @example Number(ENV.fetch('PORT', 3000))
   */
  readonly fetch: {
    (name: string): string;
    <T>(name: string, fallback: (name: string) => T): string | T;
    // eslint-disable-next-line @typescript-eslint/unified-signatures -- one for each behaviour
    <T>(name: string, fallback: T): string | T;
  };
  /** Whether the variable is set. */
  readonly has: (name: string) => boolean;
}

/** What `ENV.override` and `checkpoint` return. Restoring a second time does nothing. */
export interface Override extends Disposable {
  /** Puts back what was there before. Threads: docs/safety.md. */
  readonly restore: () => void;
}

/** Every member works detached. Callbacks run on a snapshot with no lock held, and may use `ENV`. */
export interface Members extends Lookups {
  /** The values, from one moment. @throws `KeyError` for the first that is not set. */
  readonly fetchValues: <N extends string[]>(...names: N) => { [K in keyof N]: string };
  /** The values, from one moment; `undefined` for each that is not set. */
  readonly valuesAt: <N extends string[]>(...names: N) => { [K in keyof N]: string | undefined };
  /** The value's exact bytes. */
  readonly getBytes: (name: string) => Buffer | undefined;
  /** Whether any variable has this value. */
  readonly hasValue: (value: Value) => boolean;
  /** `[name, value]`, if the variable is set. */
  readonly assoc: (name: string) => [string, string] | undefined;
  /** The first `[name, value]` with this value. */
  readonly rassoc: (value: Value) => [string, string] | undefined;
  /** The first name with this value. */
  readonly key: (value: Value) => string | undefined;

  /** The names, in the OS's order. */
  readonly keys: () => string[];
  /** The values, in the OS's order. */
  readonly values: () => string[];
  /** The `[name, value]` pairs, in the OS's order. */
  readonly entries: () => [string, string][];
  /** Iterates over a snapshot of the pairs. */
  readonly [Symbol.iterator]: () => IterableIterator<[string, string]>;
  /** How many variables there are. */
  readonly size: number;
  /** Whether there are none. */
  readonly isEmpty: () => boolean;
  /** Calls `fn(name, value)` for each variable. */
  readonly each: (fn: (name: string, value: string) => unknown) => Env;
  /** Calls `fn(name)` for each variable. */
  readonly eachKey: (fn: (name: string) => unknown) => Env;
  /** Calls `fn(value)` for each variable. */
  readonly eachValue: (fn: (value: string) => unknown) => Env;

  /** A new object of the variables that `fn` accepts. */
  readonly select: (fn: Predicate) => Record<string, string>;
  /** A new object of the variables that `fn` does not accept. */
  readonly reject: (fn: Predicate) => Record<string, string>;
  /** A new object of those of these variables that are set. */
  readonly slice: <N extends string>(...names: N[]) => Partial<Record<N, string>>;
  /** A new object of all variables but these. */
  readonly except: (...names: string[]) => Record<string, string>;
  /** A new object from values to names. Of equal values, the last one's name stands. */
  readonly invert: () => Record<string, string>;
  /** A new object of all variables, or of the pairs that `mapPair` makes of them. */
  readonly toObject: {
    (): Record<string, string>;
    <T>(mapPair: (name: string, value: string) => readonly [PropertyKey, T]): Record<string, T>;
  };
  /** `toObject()`, for `JSON.stringify`. */
  readonly toJSON: () => Record<string, string>;
  /** `'ENV'`, so that no value gets into a message by accident. */
  readonly toString: () => string;

  /**
   * Sets a variable, or deletes it for a nullish value. Returns `value`. Threads: docs/safety.md.
   *
   * @throws `EINVAL` for a name that is empty or holds `=`; `E2BIG`; `ENOMEM`.
   */
  readonly set: <T extends Value | null | undefined>(name: string, value: T) => T;
  /** Deletes a variable and returns its value, else `onMissing(name)`. Threads: docs/safety.md. */
  readonly delete: <T = undefined>(name: string, onMissing?: (name: string) => T) => string | T;
  /** Deletes the first variable and returns its pair. Threads: docs/safety.md. */
  readonly shift: () => [string, string] | undefined;
  /** Deletes what `fn` does not accept, and returns how many went. Threads: docs/safety.md. */
  readonly keepIf: (fn: Predicate) => number;
  /** Deletes what `fn` accepts, and returns how many went. Threads: docs/safety.md. */
  readonly deleteIf: (fn: Predicate) => number;
  /**
   * Writes the sources, all or nothing. For a name that exists, a function given last chooses the
   * value. Threads: docs/safety.md.
   *
   * @example ENV.update(defaults, (name, old) => old)
   */
  readonly update: {
    <T extends object[]>(...sources: [...Sources<T>, OnConflict]): Env;
    <T extends object[]>(...sources: Sources<T>): Env;
  };
  /** Makes `source` the whole environment, all or nothing. Threads: docs/safety.md. */
  readonly replace: <T extends object>(source: Source<T>) => Env;
  /** Deletes every variable. Threads: docs/safety.md. */
  readonly clear: () => Env;

  /**
   * Applies `vars`, returns `fn()`, and restores once it returns, throws or settles. The whole
   * process sees the change meanwhile. Threads: docs/safety.md.
   *
   * @example ENV.with({ TZ: 'Asia/Tokyo' }, () => new Date(0).getHours()) // 9
   */
  readonly with: {
    <T extends object, R extends PromiseLike<unknown>>(
      vars: Source<T>,
      fn: () => R,
    ): R extends PromiseLike<infer Settled> ? Promise<Settled> : R;
    <T extends object, R>(vars: Source<T>, fn: () => R): R;
  };
  /**
   * Applies `vars` until the result is restored or disposed of. Threads: docs/safety.md.
   *
   * @example using scope = ENV.override({ LANG: 'C', LC_ALL: undefined });
   */
  readonly override: <T extends object>(vars: Source<T>) => Override;

  /** The directories of a search list such as `PATH`; none if it is unset or empty. */
  readonly getPaths: (name: string) => string[];
  /** Puts `dir` first in a search list, moving it if it is there. Threads: docs/safety.md. */
  readonly prependPath: (name: string, dir: string) => Env;
  /** Puts `dir` last in a search list, moving it if it is there. Threads: docs/safety.md. */
  readonly appendPath: (name: string, dir: string) => Env;

  /** Reads through `secure_getenv`: while `isSecureExecution()` is true, everything is absent. */
  readonly secure: Lookups;
  /**
   * Deletes a variable and returns its value. On Linux it also zeroes the inherited copies, which
   * `/proc/PID/environ` shows. Limits: docs/privileged.md. Threads: docs/safety.md.
   */
  readonly erase: (name: string) => string | undefined;
}

/** Every variable but the members' names, with the type that `NodeJS.ProcessEnv` declares for it. */
export type Variables = {
  [K in keyof NodeJS.ProcessEnv as Exclude<K, keyof Members>]: NodeJS.ProcessEnv[K];
};

/** The members, and every other variable as a property. */
export type Env = Members & Variables;
