const { deepStrictEqual: same, match, ok, strictEqual: is, throws } = require('node:assert');
const { once } = require('node:events');
const { inspect } = require('node:util');
const { Worker: UnwrappedWorker } = require('node:worker_threads');
const { checkpoint, ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker } = require('../support/remote');
const { childEnvironment } = require('./spawn');

function register() {
  require('libc-env/register');
  return process.env;
}

module.exports = (test, { isWindows }) => {
  test("the view and native code see each other's writes, and no member hides a variable", () => {
    const env = register();
    env.V = 'ours';
    is(probe.getenv('V'), 'ours');
    probe.setenv('V', 'theirs');
    is(env.V, 'theirs');
    ok(delete env.V);
    same(
      [probe.getenv('V'), env.fetch, env.size, 'keys' in env],
      [undefined, undefined, undefined, false],
    );
    env.keys = 'k';
    same([env.keys, probe.getenv('keys')], ['k', 'k']);
  });

  test('the view coerces values to strings', () => {
    for (const value of [1, true, undefined, null, ['a', 'b'], Buffer.from('x')]) {
      register().V = value;
      is(probe.getenv('V'), String(value));
    }
  });

  test('the view can be listed, copied and inspected as process.env can', () => {
    const env = register();
    ENV.replace({ A: '1' });
    env.B = 2;
    const names = [];
    for (const name in env) names.push(name);
    same(
      [names.sort(), { ...env }, JSON.parse(JSON.stringify(env)).B],
      [['A', 'B'], { A: '1', B: '2' }, '2'],
    );
    // eslint-disable-next-line no-prototype-builtins -- that it works is the point
    same([env.hasOwnProperty('A'), env.hasOwnProperty('Z'), 'A' in env], [true, false, true]);
    same(
      [String(env), typeof env.constructor, env[Symbol.iterator]],
      ['[object Object]', 'function', undefined],
    );
    match(inspect(env), /A: .1./);
  });

  const isJestOnWindows = isWindows && typeof jest !== 'undefined';
  test.unless(isJestOnWindows, "Jest's own copy loses them")(
    'Object.defineProperty on the view writes a variable',
    () => {
      const attributes = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(register(), 'V', { value: 2, ...attributes });
      is(probe.getenv('V'), '2');
    },
  );

  test('an object that inherits from the view keeps its writes to itself', () => {
    ENV.V = 'shared';
    const derived = Object.assign(Object.create(register()), { OWN: 'x' });
    same([derived.V, derived.OWN, probe.getenv('OWN')], ['shared', 'x', undefined]);
  });

  test('the view throws for a write that process.env would cut or drop', () => {
    const env = register();
    throws(() => (env.V = 'a\0b'), { code: 'ERR_INVALID_ARG_VALUE' });
    throws(() => (env['V\0b'] = 'a'), { code: 'ERR_INVALID_ARG_VALUE' });
    throws(() => (env['V=b'] = 'a'), { code: 'EINVAL' });
    throws(() => (env[''] = 'a'), { code: 'EINVAL' });
    throws(() => (env.V = Symbol('a')), { code: 'ERR_INVALID_ARG_TYPE' });
    is(probe.getenv('V'), undefined);
  });

  test('reading the view never throws, whatever the name', () => {
    const env = register();
    for (const name of ['a\0b', '\ud800', '', 'a=b']) {
      same(
        [env[name], name in env, Object.hasOwn(env, name), delete env[name]],
        [undefined, false, false, true],
      );
    }
  });

  test('a checkpoint restores the view, also if process.env was replaced', () => {
    const env = register();
    env.V = 'before';
    const saved = checkpoint();
    Object.assign(env, { V: 'after', NEW: 'n' });
    process.env = { OTHER: 'o' };
    saved.restore();
    same(
      [process.env === env, env.V, env.NEW, probe.getenv('V')],
      [true, 'before', undefined, 'before'],
    );
  });

  test('writing TZ through the view moves Date', () => {
    const hours = ['Asia/Tokyo', 'America/Lima'].map((zone) => {
      register().TZ = zone;
      return new Date(0).getHours();
    });
    same(hours, [9, 19]);
  });

  test.spawning("a child process gets the view's variables", () => {
    register().FROM_VIEW = 'v';
    ENV.FROM_ENV = 'e';
    for (const entries of [childEnvironment(), childEnvironment({ env: process.env })]) {
      ok(entries.includes('FROM_VIEW=v') && entries.includes('FROM_ENV=e'));
    }
  });

  test("a new worker gets the view's variables", async () => {
    register().FROM_VIEW = 'v';
    is(await inWorker(() => process.env.FROM_VIEW), 'v');
  });

  test("a worker gets the view's variables also from a Worker class imported before registering", async () => {
    register().FROM_VIEW = 'v';
    const source = "require('node:worker_threads').parentPort.postMessage(process.env.FROM_VIEW)";
    const worker = new UnwrappedWorker(source, { eval: true });
    const [[seen]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
    is(seen, 'v');
  });

  test("registering adds the variables that only the runtime's copy had, and does so once", async () => {
    ENV.BOTH = 'real';
    const inside = ({ ENV, probe }) => {
      require('libc-env/register');
      const view = process.env;
      const seen = [probe.getenv('ONLY_COPY'), probe.getenv('BOTH'), view.BOTH];
      ENV.delete('ONLY_COPY');
      delete require.cache[require.resolve('libc-env/register')];
      require('libc-env/register');
      return [...seen, process.env === view, probe.getenv('ONLY_COPY')];
    };
    const seen = await inWorker(inside, undefined, { env: { ONLY_COPY: 'c', BOTH: 'copy' } });
    same([...seen], ['c', 'real', 'copy', true, undefined]);
  });
};
