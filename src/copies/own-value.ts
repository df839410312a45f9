// What an own value is.

/**
 * A difference from the real environment that a copy was meant to have. These are the rules.
 *
 * 1. A copy is own values by a worker's `env` option, by a test runner, and by writes that are made
 *    before it has a view. A name that was withheld or deleted is an own value too. Any other
 *    difference is stale, and the real value stands. find-own-values.ts tells the two apart.
 *
 * 2. On the main thread, registering writes the own values to the real environment, and that is the
 *    end of them. So does a test file in a thread, for as long as it runs, but it only hides a name
 *    that was withheld.
 *
 * 3. In any other worker they stay that thread's own. Its view shows them, also to its children and
 *    workers. The real environment only gets the names that it lacks, and not even those if that
 *    could undo a removal.
 *
 * 4. A scope of the same thread hides an own value while it lasts. A write of that thread's ends it,
 *    unless the program assigns the very same value to process.env again. A checkpoint brings it back.
 *
 * 5. A value that a view cannot pass on becomes an own value, so that this thread still sees it.
 */
export interface OwnValue {
  readonly name: string;
  /** `undefined` for a name that was withheld or deleted. */
  readonly value: string | undefined;
  /** Whether the real environment may lack the name only because it was deleted or erased. */
  readonly couldUndoRemoval: boolean;
}
