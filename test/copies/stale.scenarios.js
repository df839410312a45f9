// A worker that registers late has a stale copy, and must bring nothing of it back.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const { ANY_PARENT } = require('../support/parents');

const WITH_HANDOVER = { hasControl: true, parents: ['registered', 'loaded'] };

const registers = ({ register }) => register();
const erase = (tools, name) => (tools.isControl ? delete process.env[name] : tools.ENV.erase(name));

/** Starts a worker, removes the variable, and only then lets the worker register. */
async function expectItStaysGone({ childSees, startThread }, name, remove) {
  const worker = startThread();
  remove();
  await worker.run(registers);
  is(process.env[name], undefined);
  is(childSees(name), undefined);
}

module.exports = {
  'an erased variable stays gone when a worker registers late': {
    ...ANY_PARENT,
    play: (tools) => expectItStaysGone(tools, 'TOKEN', () => erase(tools, 'TOKEN')),
  },

  'a deleted variable stays gone when a worker registers late': {
    ...ANY_PARENT,
    play: (tools) => expectItStaysGone(tools, 'TOKEN', () => delete process.env.TOKEN),
  },

  'an erased variable that was set at run time stays gone when a worker registers late': {
    ...ANY_PARENT,
    play(tools) {
      process.env.LATE = 'l';
      return expectItStaysGone(tools, 'LATE', () => erase(tools, 'LATE'));
    },
  },

  'a deleted variable that was set at run time stays gone when a worker registers late': {
    ...WITH_HANDOVER,
    play(tools) {
      process.env.LATE = 'l';
      return expectItStaysGone(tools, 'LATE', () => delete process.env.LATE);
    },
  },

  'the value of a scope that has ended stays gone when a worker registers late': {
    ...ANY_PARENT,
    play(tools) {
      if (!tools.isControl)
        return expectItStaysGone(tools, 'SCOPED', tools.ENV.override({ SCOPED: 's' }).restore);
      process.env.SCOPED = 's';
      return expectItStaysGone(tools, 'SCOPED', () => delete process.env.SCOPED);
    },
  },

  "an erased variable in a pool's saved options is the worker's alone": {
    ...ANY_PARENT,
    async play(tools) {
      const env = { ...process.env };
      erase(tools, 'TOKEN');
      const worker = tools.startThread({ env });
      await worker.run(registers);
      is(await worker.run(() => process.env.TOKEN), 't');
      is(tools.childSees('TOKEN'), undefined);
    },
  },

  "a deleted variable in the copy of a worker's worker stays gone": {
    ...WITH_HANDOVER,
    async play({ childSees, startThread }) {
      process.env.LATE = 'l';
      const worker = startThread();
      delete process.env.LATE;
      await worker.run(registers);
      await worker.run(({ startThread }, order) => startThread().run(order), String(registers));
      is(process.env.LATE, undefined);
      is(childSees('LATE'), undefined);
    },
  },

  'a worker sees what its parent writes straight after starting it': {
    ...ANY_PARENT,
    async play({ isControl, probe, startThread }) {
      const worker = startThread();
      for (const [name, value] of Object.entries({ LATE: 'l', ROLE: 'changed' })) {
        // Bun's own process.env never reaches libc.
        if (process.versions.bun && !isControl) probe.setenv(name, value);
        else process.env[name] = value;
      }
      await worker.run(registers);
      const seen = await worker.run(() => ({ LATE: process.env.LATE, ROLE: process.env.ROLE }));
      same(seen, isControl ? { LATE: undefined, ROLE: 'main' } : { LATE: 'l', ROLE: 'changed' });
    },
  },

  'erase reaches the copy of a worker that has not registered, and its children': {
    ...ANY_PARENT,
    async play({ isControl, startThread }) {
      const worker = startThread();
      await worker.run(
        (tools) => void (tools.isControl ? delete process.env.TOKEN : tools.ENV.erase('TOKEN')),
      );
      is(await worker.run(() => process.env.TOKEN), undefined);
      // Deno's spawn ignores a worker's process.env.
      const left = isControl && process.versions.deno ? 'TOKEN=t' : undefined;
      is(await worker.run(({ childSees }) => childSees('TOKEN')), left);
    },
  },
};
