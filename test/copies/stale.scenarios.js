// A worker that registers late has a stale copy, and must bring nothing of it back.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const { ANY_PARENT } = require('../support/parents');

// A parent that has loaded the package leaves a start record for each worker.
const WITH_START_RECORD = { hasControl: true, parents: ['registered', 'loaded'] };

// Any other parent leaves none, so the worker goes by the environment that the process started with.
const BY_STARTING_ENVIRONMENT = {
  needs: ['startingEnvironment'],
  skip: { bun: 'the writes of a main thread that has not registered are not real' },
};

// With neither, a stale value looks like the worker's own. docs/platforms.md states this limit, and
// its cure, which is to be a parent of the first kind.
const WITH_NO_RECORD = { needs: ['unknownStart'] };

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

function expectDeletionToLast(tools) {
  return expectItStaysGone(tools, 'TOKEN', () => delete process.env.TOKEN);
}

/** Starts a worker, adds LATE and changes ROLE, and returns what the worker sees on registering. */
async function seenAfterParentWrites({ isControl, probe, startThread }) {
  const worker = startThread();
  for (const [name, value] of Object.entries({ LATE: 'l', ROLE: 'changed' })) {
    // Bun's own process.env never reaches libc.
    if (process.versions.bun && !isControl) probe.setenv(name, value);
    else process.env[name] = value;
  }
  await worker.run(registers);
  return worker.run(() => ({ LATE: process.env.LATE, ROLE: process.env.ROLE }));
}

async function expectParentWritesToShow(tools) {
  same(
    await seenAfterParentWrites(tools),
    tools.isControl ? { LATE: undefined, ROLE: 'main' } : { LATE: 'l', ROLE: 'changed' },
  );
}

module.exports = {
  'an erased variable stays gone when a worker registers late': {
    ...ANY_PARENT,
    play: (tools) => expectItStaysGone(tools, 'TOKEN', () => erase(tools, 'TOKEN')),
  },

  'a deleted variable stays gone when a worker registers late': {
    ...WITH_START_RECORD,
    play: expectDeletionToLast,
  },

  'a deleted variable stays gone, though the parent of a late worker never loaded libc-env': {
    ...BY_STARTING_ENVIRONMENT,
    play: expectDeletionToLast,
  },

  'with no record of the start, a worker that registers late brings back a deleted variable': {
    ...WITH_NO_RECORD,
    async play({ childSees, startThread }) {
      const worker = startThread();
      delete process.env.TOKEN;
      await worker.run(registers);
      is(process.env.TOKEN, 't');
      is(childSees('TOKEN'), 'TOKEN=t');
    },
  },

  'an erased variable that was set at run time stays gone when a worker registers late': {
    ...ANY_PARENT,
    play(tools) {
      process.env.LATE = 'l';
      return expectItStaysGone(tools, 'LATE', () => erase(tools, 'LATE'));
    },
  },

  'a deleted variable that was set at run time stays gone when a worker registers late': {
    ...WITH_START_RECORD,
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
    ...WITH_START_RECORD,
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
    ...WITH_START_RECORD,
    play: expectParentWritesToShow,
  },

  'a worker sees the next writes of a parent that never loaded libc-env': {
    ...BY_STARTING_ENVIRONMENT,
    play: expectParentWritesToShow,
  },

  'with no record of the start, a worker that registers late keeps a value that has changed': {
    ...WITH_NO_RECORD,
    async play(tools) {
      same(await seenAfterParentWrites(tools), { LATE: 'l', ROLE: 'main' });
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
