// The public types of `ENV`. Users see these doc comments in their editors.
/** A value that can be written. A string is encoded as UTF-8, and bytes are stored unchanged. */
export type Value = string | Uint8Array;

/**
 * The variables to write, as a plain object or an iterable of `[name, value]` pairs. A value of
 * `null` or `undefined` deletes the variable.
 */
export type Source<T = Record<string, Value | null | undefined>> =
  Pairs | (T & { readonly [K in keyof T]: Value | null | undefined });
/** An iterable of `[name, value]` pairs, such as a `Map`, an array, a generator or `ENV` itself. */
export type Pairs = Iterable<readonly [string, Value | null | undefined]>;
/** The list of sources that `ENV.update` takes. */
export type Sources<T extends readonly object[] = Source[]> = { [K in keyof T]: Source<T[K]> };

/** A synchronous callback that selects a variable by returning a truthy value. */
export type Predicate = (name: string, value: string) => unknown;
/**
 * A callback that `ENV.update` calls for each variable that already exists. It returns the value to
 * write, or `null` or `undefined` to delete the variable.
 */
export type OnConflict = (
  name: string,
  old: string,
  incoming: Value | null | undefined,
) => Value | null | undefined;

/** The methods for reading that both `ENV` and `ENV.secure` have. */
export interface Lookups {
  /**
   * Returns the variable's value, or `undefined` if it is not set. An empty value counts as set.
   */
  readonly get: (name: string) => string | undefined;
  /**
   * Returns the variable's value, or the fallback if it is not set. If the fallback is a function,
   * it is called with the name, and its result is returned.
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
  /** Returns whether the variable is set, even to an empty value. */
  readonly has: (name: string) => boolean;
}

/**
 * The result of `ENV.override` and `checkpoint`. Call `restore()`, or declare it with `using`, to
 * undo the changes.
 */
export interface Override extends Disposable {
  /**
   * Restores the previous values. Calling it a second time does nothing. For thread safety, see
   * docs/safety.md.
   */
  readonly restore: () => void;
}

/**
 * The methods and properties of `ENV`. The methods do not need `this`, so they can be destructured.
 * Callbacks iterate over a copy of the variables and run with no lock held, so they may read and
 * write `ENV`.
 */
export interface Members extends Lookups {
  /**
   * Returns the values of the named variables, all read at the same moment.
   *
   * @throws `KeyError` for the first variable that is not set.
   */
  readonly fetchValues: <N extends string[]>(...names: N) => { [K in keyof N]: string };
  /**
   * Returns the values of the named variables, all read at the same moment, with `undefined` for
   * each variable that is not set.
   */
  readonly valuesAt: <N extends string[]>(...names: N) => { [K in keyof N]: string | undefined };
  /** Returns the exact bytes of the variable's value, or `undefined` if it is not set. */
  readonly getBytes: (name: string) => Buffer | undefined;
  /** Returns whether any variable has this value. */
  readonly hasValue: (value: Value) => boolean;
  /** Returns `[name, value]`, or `undefined` if the variable is not set. */
  readonly assoc: (name: string) => [string, string] | undefined;
  /** Returns `[name, value]` for the first variable that has this value, or `undefined`. */
  readonly rassoc: (value: Value) => [string, string] | undefined;
  /** Returns the name of the first variable that has this value, or `undefined`. */
  readonly key: (value: Value) => string | undefined;

  /** Returns the names of all variables, in the operating system's order. */
  readonly keys: () => string[];
  /** Returns the values of all variables, in the operating system's order. */
  readonly values: () => string[];
  /** Returns the `[name, value]` pairs of all variables, in the operating system's order. */
  readonly entries: () => [string, string][];
  /** Iterates over the `[name, value]` pairs as they were when the iteration began. */
  readonly [Symbol.iterator]: () => IterableIterator<[string, string]>;
  /** The number of variables. */
  readonly size: number;
  /** Returns whether the environment has no variables. */
  readonly isEmpty: () => boolean;
  /** Calls `fn(name, value)` for each variable, and returns `ENV`. */
  readonly each: (fn: (name: string, value: string) => unknown) => Env;
  /** Calls `fn(name)` for each variable, and returns `ENV`. */
  readonly eachKey: (fn: (name: string) => unknown) => Env;
  /** Calls `fn(value)` for each variable, and returns `ENV`. */
  readonly eachValue: (fn: (value: string) => unknown) => Env;

  /** Returns a new object with the variables for which `fn(name, value)` is truthy. */
  readonly select: (fn: Predicate) => Record<string, string>;
  /** Returns a new object with the variables for which `fn(name, value)` is falsy. */
  readonly reject: (fn: Predicate) => Record<string, string>;
  /** Returns a new object with the named variables, leaving out any that are not set. */
  readonly slice: <N extends string>(...names: N[]) => Partial<Record<N, string>>;
  /** Returns a new object with all variables except the named ones. */
  readonly except: (...names: string[]) => Record<string, string>;
  /**
   * Returns a new object that maps each value to its variable's name. If several variables have the
   * same value, the last one wins.
   */
  readonly invert: () => Record<string, string>;
  /**
   * Returns a new plain object with all variables. If `mapPair` is passed, the object is built from
   * the `[key, value]` pairs that `mapPair(name, value)` returns.
   */
  readonly toObject: {
    (): Record<string, string>;
    <T>(mapPair: (name: string, value: string) => readonly [PropertyKey, T]): Record<string, T>;
  };
  /** Returns the same as `toObject()`, so that `JSON.stringify(ENV)` lists the variables. */
  readonly toJSON: () => Record<string, string>;
  /** Returns the string `'ENV'`, so that no value ends up in a message by accident. */
  readonly toString: () => string;

  /**
   * Sets a variable, or deletes it if `value` is `null` or `undefined`. Returns `value`. For thread
   * safety, see docs/safety.md.
   *
   * @throws `EINVAL` if the name is empty or contains `=`, `E2BIG` if the name and value together
   * exceed 16 MiB, or `ENOMEM` if memory runs out.
   */
  readonly set: <T extends Value | null | undefined>(name: string, value: T) => T;
  /**
   * Deletes a variable and returns its previous value. If it was not set, returns the result of
   * `onMissing(name)`, or `undefined` without that callback. For thread safety, see docs/safety.md.
   */
  readonly delete: <T = undefined>(name: string, onMissing?: (name: string) => T) => string | T;
  /**
   * Deletes the first variable and returns its `[name, value]` pair, or `undefined` if the
   * environment is empty. For thread safety, see docs/safety.md.
   */
  readonly shift: () => [string, string] | undefined;
  /**
   * Deletes the variables for which `fn(name, value)` is falsy, and returns how many it deleted.
   * For thread safety, see docs/safety.md.
   */
  readonly keepIf: (fn: Predicate) => number;
  /**
   * Deletes the variables for which `fn(name, value)` is truthy, and returns how many it deleted.
   * For thread safety, see docs/safety.md.
   */
  readonly deleteIf: (fn: Predicate) => number;
  /**
   * Writes the variables of each source in order, and returns `ENV`. If the call throws, nothing is
   * written. If the last argument is a function, it is called as `(name, old, incoming)` for each
   * variable that already exists, and returns the value to write. For thread safety, see
   * docs/safety.md.
   *
   * @example ENV.update(defaults, (name, old) => old)
   */
  readonly update: {
    <T extends object[]>(...sources: [...Sources<T>, OnConflict]): Env;
    <T extends object[]>(...sources: Sources<T>): Env;
  };
  /**
   * Replaces the whole environment with the variables of `source`, and returns `ENV`. If the call
   * throws, nothing is changed. For thread safety, see docs/safety.md.
   */
  readonly replace: <T extends object>(source: Source<T>) => Env;
  /** Deletes every variable, and returns `ENV`. For thread safety, see docs/safety.md. */
  readonly clear: () => Env;

  /**
   * Sets the variables in `vars`, calls `fn`, and returns its result. The previous values are
   * restored when `fn` returns or throws or, if it returns a promise, when that promise settles.
   * Until then the whole process sees the new values, including other threads and asynchronous
   * tasks. For thread safety, see docs/safety.md.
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
   * Sets the variables in `vars` until you call `restore()` on the result, or until `using`
   * disposes of it. For thread safety, see docs/safety.md.
   *
   * @example using scope = ENV.override({ LANG: 'C', LC_ALL: undefined });
   */
  readonly override: <T extends object>(vars: Source<T>) => Override;

  /**
   * Returns the directories in a list such as `PATH`, or an empty array if the variable is empty or
   * not set.
   */
  readonly getPaths: (name: string) => string[];
  /**
   * Puts `dir` at the start of a list such as `PATH`, moving it if it is already in the list.
   * Returns `ENV`. For thread safety, see docs/safety.md.
   */
  readonly prependPath: (name: string, dir: string) => Env;
  /**
   * Puts `dir` at the end of a list such as `PATH`, moving it if it is already in the list. Returns
   * `ENV`. For thread safety, see docs/safety.md.
   */
  readonly appendPath: (name: string, dir: string) => Env;

  /**
   * Provides `get`, `fetch` and `has` that read as `secure_getenv` does: when `isSecureExecution()`
   * is true, as in a set-user-ID program, every variable appears not to be set.
   */
  readonly secure: Lookups;
  /**
   * Deletes a variable that contains a secret, and returns its value. On Linux it also overwrites
   * the inherited value with zeros, so that `/proc/PID/environ` no longer shows it. For the copies
   * that it cannot reach, see docs/privileged.md. For thread safety, see docs/safety.md.
   */
  readonly erase: (name: string) => string | undefined;
}

/**
 * The variables as properties of `ENV`, with the types that `NodeJS.ProcessEnv` declares. Names
 * that `ENV` uses for its own members are left out.
 */
export type Variables = {
  [K in keyof NodeJS.ProcessEnv as Exclude<K, keyof Members>]: NodeJS.ProcessEnv[K];
};

/** The type of `ENV`: its methods, and every other name as an environment variable. */
export type Env = Members & Variables;
