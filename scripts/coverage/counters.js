// Saves which of istanbul's counters have been reached. This file is bundled into the instrumented
// package, so it runs in every process, worker and test sandbox that loads the package.
//
// istanbul keeps its counters in memory, for someone to collect at the end. But the tests terminate
// workers, kill children and replace processes with execve. So a counter is saved when it is first
// increased. Each source file has a text file for that, its record, with a line for each counter:
// `s 3` is statement 3, `f 3` is function 3, and `b 3 1` is alternative 1 of branch 3.

// Prefer `getBuiltinModule`, as a test may have mocked what `require` gives.
const { appendFileSync, readFileSync } =
  process.getBuiltinModule?.('node:fs') ?? require('node:fs');

/**
 * Some tests run the package where it may not use files. It must behave there as it always does,
 * so any error is ignored, and the count is lost.
 * @template T
 * @param {() => T} useFile
 */
function ifAllowed(useFile) {
  try {
    return useFile();
  } catch {
    return undefined;
  }
}

/**
 * An object that gets each property from `make` when that is first read, and is plain from then on.
 * @param {(key: string) => unknown} make
 * @returns {object}
 */
function filledOnFirstUse(make) {
  const fallback = new Proxy(
    {},
    {
      get(_, key, object) {
        const value = make(String(key));
        Object.defineProperty(object, key, { value, writable: true });
        return value;
      },
    },
  );
  return Object.create(fallback);
}

/**
 * The counters of one source file, in the shape in which its instrumented code increases them.
 * @param {string} record the path of that file's record
 */
function countersFor(record) {
  const saved = new Set(ifAllowed(() => readFileSync(record, 'utf8').split('\n')));
  /** @param {string} kind */
  const counters = (kind) =>
    filledOnFirstUse((key) => {
      const line = `${kind} ${key}`;
      if (!saved.has(line)) ifAllowed(() => appendFileSync(record, `${line}\n`));
      return 0;
    });
  return {
    s: counters('s'),
    f: counters('f'),
    b: filledOnFirstUse((branch) => counters(`b ${branch}`)),
  };
}

/**
 * Stands in for the global object, on which an instrumented file stores its counters and then
 * looks them up again.
 * @param {string} record
 */
function scopeFor(record) {
  const counters = countersFor(record);
  return { __coverage__: new Proxy({}, { get: () => counters }) };
}

module.exports = { scopeFor };
