// A worker's JavaScript runs on for a moment after `terminate()`, while Node-API already refuses to
// call back into it. No test can aim at that moment, so a stand-in for the addon refuses the call.
const { inChild } = require('../support/remote');

test('a registered thread starts a worker although the addon cannot call back into it', () => {
  const seen = inChild(({ register, startThread }) => {
    register();
    require('./addon').addon.withWritesPaused = () => undefined;
    const { run, stop } = startThread();
    return run(() => 'started').finally(stop);
  });
  expect(seen).toBe('started');
});

test('a registered worker can write although the addon cannot call back into it', () => {
  function write({ probe, register }) {
    register();
    require('./addon').addon.changeRuntimeCopy = () => undefined;
    return [Reflect.set(process.env, 'JOB', 'running'), probe.getenv('JOB')];
  }
  const seen = inChild(({ inWorker }, source) => inWorker(source), { data: String(write) });
  expect(seen).toEqual([true, 'running']);
});
