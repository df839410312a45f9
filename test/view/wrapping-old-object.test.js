// Writes to the process.env that a module saved before registering.
const { root, run } = require('../support/child');
const { inWorkerWithOwnValues, withPlainCopy } = require('./wrapping-places');

test('if the real variable has changed too, only that worker sees the write, unless both agree', () => {
  const seen = inWorkerWithOwnValues(({ probe, register }) => {
    const old = process.env;
    register();
    Object.assign(old, { DIFFERENT: 'old object', EQUAL: 'both' });
    probe.setenv('DIFFERENT', 'native');
    probe.setenv('EQUAL', 'both');
    const shown = [process.env.DIFFERENT, process.env.EQUAL];
    probe.setenv('EQUAL', 'later');
    return { shown, real: probe.getenv('DIFFERENT'), followed: process.env.EQUAL };
  });
  expect(seen).toEqual({ shown: ['old object', 'both'], real: 'native', followed: 'later' });
});

test('in a worker, a write to an object that no thread can share wins over a native write', () => {
  const seen = inWorkerWithOwnValues(({ probe, register }) => {
    // Loaded any later, the package would take the new object for the runtime's own.
    require('libc-env');
    const old = { ...process.env };
    process.env = old;
    register();
    old.V = 'old object';
    probe.setenv('V', 'native');
    return [process.env.V, probe.getenv('V')];
  });
  expect(seen).toEqual(['old object', 'old object']);
});

test('on a main thread that has had a copy from the start, the write wins over a native one', () => {
  const source = `
    const probe = require('./test/fixtures/probe');
    const old = { ...process.env };
    process.env = old;
    require('libc-env/register');
    old.V = 'old object';
    probe.setenv('V', 'native');
    console.log(JSON.stringify([process.env.V, probe.getenv('V')]));`;
  const { stdout } = run(process.execPath, ['-e', source], { cwd: root });
  expect(JSON.parse(stdout)).toEqual(['old object', 'old object']);
});

test('a later write through ENV wins, even if it leaves the real variable as it was', () => {
  const seen = withPlainCopy(({ ENV, probe, register }) => {
    const old = process.env;
    register();
    old.V = 'old object';
    ENV.V = 'first';
    return [process.env.V, probe.getenv('V')];
  });
  expect(seen).toEqual(['first', 'first']);
});

test('a value with a NUL that is written to the old object shows, and leaves libc alone', () => {
  const seen = withPlainCopy(({ probe, register }) => {
    const old = process.env;
    register();
    old.V = 'a\0b';
    return [process.env.V, process.env.V, probe.getenv('V')];
  });
  expect(seen).toEqual(['a\0b', 'a\0b', 'first']);
});
