// Bun replaces process.env when a thread first shares it, and the new view must hide what the old did.
const { strictEqual: is } = require('node:assert');

function beginVitestFile() {
  globalThis.__vitest_worker__ = {};
  require('libc-env/vitest');
}

module.exports = {
  "sharing a test file's process.env reveals no withheld variable that a neighbour has written": {
    skip: { deno: 'its workers cannot share a copy' },
    async play({ register, startThread }) {
      register();
      const file = startThread({ env: { ROLE: 'given' } });
      const neighbour = startThread();
      await file.run(beginVitestFile);
      await neighbour.run(beginVitestFile);
      await neighbour.run(() => void (process.env.PRIVATE = 'neighbour'));
      const shown = await file.run(({ startThread }) => {
        startThread({ env: require('node:worker_threads').SHARE_ENV });
        return process.env.PRIVATE;
      });
      is(shown, undefined);
    },
  },
};
