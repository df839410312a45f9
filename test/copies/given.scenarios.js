// The values that a worker was started with, once it has registered.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');

module.exports = {
  'workers that assign their own values again go on seeing them': {
    hasControl: true,
    async play({ isControl, probe, startThread }) {
      const workers = ['a', 'b'].map((TABLE) => ({ TABLE, ...startThread({ env: { TABLE } }) }));
      for (const worker of workers) await worker.run(({ register }) => register());
      for (const { run, TABLE } of workers) {
        await run((_, own) => void Object.assign(process.env, own), { TABLE });
        is(probe.getenv('TABLE'), isControl ? undefined : TABLE);
      }
      same(await Promise.all(workers.map(({ run }) => run(() => process.env.TABLE))), ['a', 'b']);
    },
  },
};
