// Names and values that a worker's own process.env cannot hold, and stores with U+FFFD.
const { testNeeding } = require('../support/conditions');
const { inWorkerWithOwnValues } = require('./wrapping-places');

testNeeding('environ')("a worker's view garbles a value as its plain process.env does", () => {
  const seen = inWorkerWithOwnValues(({ register }) => {
    process.env.CONTROL = 'caf\udce9';
    const control = process.env.CONTROL;
    register();
    process.env.V = 'caf\udce9';
    return [control, process.env.V];
  });
  expect(seen).toEqual(['caf\ufffd', 'caf\ufffd']);
});

testNeeding('environ')('a name that is not UTF-8 is kept apart from its garbled form', () => {
  const seen = inWorkerWithOwnValues(({ ENV, probe, register }) => {
    const old = process.env;
    register();
    ENV.set('A\udce9', 'through ENV');
    const shown = process.env['A\udce9'];

    process.env['B\udce9'] = 'through the view';
    const isGarbledInOld = 'B\ufffd' in old;

    old['C\ufffd'] = 'garbled';
    Object.hasOwn(process.env, 'C\udce9');
    Object.keys(process.env);
    const entries = probe.entries().filter((entry) => /^[BC][\x80-\xff]/.test(entry));
    return { shown, isGarbledInOld, entries };
  });
  expect(seen).toEqual({
    shown: 'through ENV',
    isGarbledInOld: false,
    entries: ['B\xe9=through the view', 'C\xef\xbf\xbd=garbled'],
  });
});

testNeeding('environ')('a name that was cut inside a surrogate pair finds a native write', () => {
  const isFound = inWorkerWithOwnValues(({ probe, register }) => {
    register();
    probe.setenv('NAME_\xef\xbf\xbd', 'native');
    return 'NAME_😀'.slice(0, 6) in process.env;
  });
  expect(isFound).toBe(true);
});
