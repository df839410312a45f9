// A write to the process.env from before registering must not be taken for one of libc-env's own.
const { inChild } = require('../support/remote');

test("a write to a worker's old process.env counts after a write through the view", () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ probe, register }) => {
      const old = process.env;
      register();
      process.env.ROLE = 'view';
      old.ROLE = 'old';
      return { shown: process.env.ROLE, real: probe.getenv('ROLE') };
    }),
  );
  expect(seen).toEqual({ shown: 'old', real: 'old' });
});

test('a deletion from the old process.env counts for a variable whose text is "undefined"', () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ probe, register }) => {
      const old = process.env;
      register();
      process.env.ROLE = undefined;
      const before = probe.getenv('ROLE');
      delete old.ROLE;
      return { before, isShown: 'ROLE' in process.env, after: probe.getenv('ROLE') };
    }),
  );
  expect(seen).toEqual({ before: 'undefined', isShown: false, after: undefined });
});

test("a plain object and a worker's process.env do not mistake each other's earlier values", () => {
  const seen = inChild(async (tools) => {
    function registerKeepingOld({ memory, register }) {
      memory.old = process.env;
      register();
    }
    function setAndDelete(_, name) {
      process.env[name] = 'same';
      delete process.env[name];
    }
    function setInOld({ memory, probe }, name) {
      memory.old[name] = 'same';
      return [process.env[name], probe.getenv(name)];
    }

    const worker = tools.startThread();
    await worker.run(registerKeepingOld);
    process.env = { ...process.env };
    registerKeepingOld(tools);

    setAndDelete(tools, 'FIRST');
    const inWorker = await worker.run(setInOld, 'FIRST');
    await worker.run(setAndDelete, 'SECOND');
    const inPlainObject = setInOld(tools, 'SECOND');
    await worker.stop();
    return { inWorker, inPlainObject };
  });
  expect(seen).toEqual({ inWorker: ['same', 'same'], inPlainObject: ['same', 'same'] });
});

test("a worker's write is made even if the addon has no memory to record it", () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ probe, register }) => {
      const old = process.env;
      register();
      const { ENOMEM } = require('node:os').constants.errno;
      require('./addon').addon.changeRuntimeCopy = () => -ENOMEM;
      process.env.ROLE = 'written';
      return [old.ROLE, probe.getenv('ROLE')];
    }),
  );
  expect(seen).toEqual(['written', 'written']);
});
