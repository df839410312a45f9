// Two workers that use one process.env, through SHARE_ENV.
const { inWorkerWithOwnValues } = require('./wrapping-places');

test('a number that one worker assigns is written once, and hides no later deletion', () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const { probe } = tools;
    const sharer = await require('../view/fixtures/sharer').startSharer(tools);
    process.env.PORT = 80;
    probe.setenv('PORT', 'native');
    const afterNativeWrite = await sharer.read('PORT');

    process.env.V = '80';
    await sharer.read('V');
    process.env.V = 80;
    await sharer.run(({ memory }) => void delete memory.old.V);
    return { afterNativeWrite, afterDeletion: [await sharer.read('V'), probe.getenv('V')] };
  });
  expect(seen).toEqual({ afterNativeWrite: 'native', afterDeletion: [null, null] });
});

test("one worker's write ends an own value for the other, even if that assigns it back", () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const sharer = await require('../view/fixtures/sharer').startSharer(tools);
    process.env.ROLE = 'written';
    await sharer.run(() => void (process.env.ROLE = 'given'));
    tools.probe.setenv('ROLE', 'native');
    return sharer.read('ROLE');
  });
  expect(seen).toBe('native');
});

test("an own value outlasts the other worker's scope, and a write by an unrelated thread", () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const { ENV, inWorker } = tools;
    const sharer = await require('../view/fixtures/sharer').startSharer(tools);
    function write({ ENV, register }) {
      register();
      ENV.ROLE = 'unrelated';
    }
    await inWorker(write, undefined, { env: { ...process.env, ROLE: ENV.ROLE } });
    return ENV.with({ ROLE: 'scoped' }, () => sharer.read('ROLE'));
  });
  expect(seen).toBe('given');
});

test("a write is not lost if the other worker's read puts the old value back halfway", () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const { afterNextCall, startSharer } = require('../view/fixtures/sharer');
    const sharer = await startSharer(tools);
    const halfway = afterNextCall('changeRuntimeCopy', () => sharer.read('V'));
    process.env.V = 'second';
    return [await halfway, process.env.V, tools.probe.getenv('V')];
  });
  expect(seen).toEqual(['first', 'second', 'second']);
});

test('the other worker does not take a write or a deletion that is under way for its own', () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const { afterNextCall, startSharer } = require('../view/fixtures/sharer');
    const sharer = await startSharer(tools);
    function overwriteAndRead(value) {
      tools.probe.setenv('V', value);
      return sharer.read('V');
    }
    const duringWrite = afterNextCall('writeAscii', () => overwriteAndRead('after the write'));
    process.env.V = 'second';
    await duringWrite;
    const duringDeletion = afterNextCall('removeAscii', () =>
      overwriteAndRead('after the deletion'),
    );
    delete process.env.V;
    return Promise.all([duringWrite, duringDeletion]);
  });
  expect(seen).toEqual(['after the write', 'after the deletion']);
});

test('a variable that a scope has unset stays so while the other worker reads its own value', () => {
  const seen = inWorkerWithOwnValues(async (tools) => {
    const { afterNextCall, startSharer } = require('../view/fixtures/sharer');
    const sharer = await startSharer(tools);
    return tools.ENV.with({ ROLE: null }, async () => {
      await sharer.read('ROLE');
      const halfway = afterNextCall('changeRuntimeCopy', () => sharer.read('ROLE'));
      return [process.env.ROLE, await halfway];
    });
  });
  expect(seen).toEqual([null, 'given']);
});
