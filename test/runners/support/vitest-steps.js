// Stands in for Vitest's worker, for the orders of events that no config of Vitest brings about.
const vitest = {};

/** Loads the set-up anew, as Vitest does for each entry of `setupFiles`. */
function loadSetUp() {
  delete require.cache[require.resolve('libc-env/vitest')];
  require('libc-env/vitest');
}

function beginFile() {
  globalThis.__vitest_worker__ = vitest;
  vitest.current = 'a file';
  loadSetUp();
}

function endFile() {
  vitest.current = undefined;
}

module.exports = { beginFile, endFile, loadSetUp };
