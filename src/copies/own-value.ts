// Defines own values, and states the rules that copies/, view/ and runners/ apply to them.
//
// A copy is a process.env that is not the real environment, as in a worker, under Jest or on Bun. A
// view is the proxy that registering puts in the place of process.env.

/**
 * An intended difference between a copy and the real environment. For example, a worker that is
 * started with `env: { TABLE: 'a' }` while the process has `TABLE=main` has the own value `a`.
 *
 * 1. A copy gets own values from a worker's `env` option, from a test runner, and from writes that
 *    the program makes to the copy before registering. A name that was left out or deleted is an
 *    own value too. Any other difference is stale, and the real value wins. find-own-values.ts
 *    tells the two kinds apart.
 *
 * 2. On the main thread, registering writes the own values to the real environment, after which
 *    they are ordinary variables. A test file in a thread writes them too, but only for as long as
 *    the file runs. It does not delete a real variable that the runner left out, and only hides it.
 *
 * 3. In any other worker, they stay own values after registering. The view shows them, and the
 *    thread's child processes and workers inherit them. An own value is written to the real
 *    environment only if the variable is unset there, and only if `couldUndoRemoval` is false.
 *
 * 4. A scope (`ENV.with` or `ENV.override`) of the same thread hides an own value until the scope
 *    ends. Any other write to the variable by that thread ends the own value, unless the program
 *    assigns the same value to process.env again. Restoring a checkpoint brings an own value back.
 *
 * 5. If a view finds a value in its copy that it cannot write to the real environment, the value
 *    becomes an own value, so that this thread still sees it.
 */
export interface OwnValue {
  readonly name: string;
  /** `undefined` for a name that was left out of the copy, or deleted from it. */
  readonly value: string | undefined;
  /**
   * True if writing this value to the real environment might bring back a variable that someone has
   * deleted or erased there.
   */
  readonly couldUndoRemoval: boolean;
}
