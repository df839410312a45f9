// The allowances for Bun's process.env must not spread to other threads or runtimes.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');

module.exports = {
  async 'a write through ENV does not show in a worker that has not registered'({ startThread }) {
    const seen = await startThread().run(({ ENV, probe }) => {
      ENV.set('ROLE', 'written');
      return { shown: process.env.ROLE, real: probe.getenv('ROLE') };
    });
    same(seen, { shown: 'main', real: 'written' });
  },

  // Bun 1.5 hides TZ only while it is unset, so a plain object stands in for one that hides a value.
  'a TZ that is not enumerable counts as a variable only on Bun'({ probe, register }) {
    process.env = Object.defineProperty({ ...process.env }, 'TZ', { value: 'Asia/Tokyo' });
    register();
    is(probe.getenv('TZ'), process.versions.bun ? 'Asia/Tokyo' : undefined);
  },
};
