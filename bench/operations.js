// node operations.js STATE SIZE reads|copies|writes|bulk: times one thread, and prints rows.
const assert = require('node:assert');
const koffi = require('koffi');
const { checkpoint, ENV, getenv } = require('libc-env');
const { enter, environmentOf, fixture, rotation } = require('./shared');
const { time } = require('./timing');

const [state, size] = [String(process.argv[2]), Number(process.argv[3])];
const env = process.env;
require('libc-env/register');
const view = process.env;
enter(state, size, env);
const plainCopy = environmentOf(size);
const [hit, miss] = [rotation(size), rotation(size, '_X')];

/** @type {Record<string, string>} */
const LIBC = { win32: 'ucrtbase.dll', darwin: 'libSystem.B.dylib' };
const libc = koffi.load(LIBC[process.platform] ?? 'libc.so.6');
const koffiGetenv = libc.func('const char *getenv(const char *)');
const emptyCall = fixture('empty');

/** @type {import('./shared').Row[]} */
const rows = [];

/**
 * @param {string} operation
 * @param {Record<string, (turn: number) => unknown>} runs
 * @param {{ batched?: boolean, prepare?: () => unknown }} [options]
 */
function measure(operation, runs, { batched = true, prepare } = {}) {
  const subjects = Object.entries(runs).map(([name, run]) => [name, { run, prepare }]);
  for (const figure of time(Object.fromEntries(subjects), batched)) {
    rows.push({ operation, ...figure, state, size, unit: 'ns' });
  }
}

function reads() {
  /** @type {Record<string, (turn: number) => unknown>} */
  const hits = {
    'process.env': (i) => env[hit(i)],
    getenv: (i) => getenv(hit(i)),
    'ENV.get': (i) => ENV.get(hit(i)),
    'ENV[name]': (i) => ENV[hit(i)],
    'registered view': (i) => view[hit(i)],
    'koffi getenv': (i) => koffiGetenv(hit(i)),
    'plain object (stale)': (i) => plainCopy[hit(i)],
  };
  for (const read of Object.values(hits)) assert.strictEqual(read(0), String(plainCopy[hit(0)]));
  measure('hit', { ...hits, 'empty native call': () => emptyCall() });
  measure('miss', {
    'process.env': (i) => env[miss(i)],
    getenv: (i) => getenv(miss(i)),
    'ENV[name]': (i) => ENV[miss(i)],
    'koffi getenv': (i) => koffiGetenv(miss(i)),
  });
  measure('has', { 'process.env': (i) => hit(i) in env, 'ENV.has': (i) => ENV.has(hit(i)) });
}

function copies() {
  const whole = { batched: size <= 100 };
  measure('keys', { 'process.env': () => Object.keys(env), 'ENV.keys': () => ENV.keys() }, whole);
  const ways = {
    'process.env': () => ({ ...env }),
    'ENV.toObject': () => ENV.toObject(),
    'registered view': () => ({ ...view }),
  };
  measure('copy', ways, whole);
}

function writes() {
  let writeCount = 0;
  // Three values over eight names, so that each write changes something.
  const nextValue = () => /** @type {string} */ (['first', 'second', 'third'][writeCount++ % 3]);
  measure('overwrite', {
    'process.env': (i) => (env[hit(i)] = nextValue()),
    'ENV.set': (i) => ENV.set(hit(i), nextValue()),
    'registered view': (i) => (view[hit(i)] = nextValue()),
  });
  measure('add and delete', {
    'process.env': (i) => ((env[miss(i)] = 'value'), delete env[miss(i)]),
    'ENV.set, ENV.delete': (i) => (ENV.set(miss(i), 'value'), ENV.delete(miss(i))),
  });
  measure('scope', {
    'process.env': (i) => {
      const saved = env[hit(i)];
      env[hit(i)] = 'scoped';
      env[hit(i)] = saved;
    },
    'ENV.with': (i) => ENV.with({ [hit(i)]: 'scoped' }, () => {}),
  });
  const change = () => ((env[hit(0)] = 'changed'), (env[miss(0)] = 'new'));
  const saveAndRestore = {
    'process.env'() {
      const saved = { ...env };
      change();
      for (const name of Object.keys(env)) if (!(name in saved)) delete env[name];
      Object.assign(env, saved);
    },
    checkpoint() {
      const saved = checkpoint();
      change();
      saved.restore();
    },
  };
  const ways = {
    'process.env': () => ((env[hit(0)] = nextValue()), { ...env }),
    'ENV.toObject': () => (ENV.set(hit(0), nextValue()), ENV.toObject()),
  };
  measure('write, then copy', ways, { batched: size <= 100 });
  // Last, as its plain writes leave libc's own array in place.
  measure('save and restore', saveAndRestore, { batched: size <= 100 });
}

function bulk() {
  const changed = Object.fromEntries(Object.keys(plainCopy).map((name) => [name, 'changed']));
  const options = { batched: false, prepare: () => ENV.replace(plainCopy) };
  const clear = () => Object.keys(env).forEach((name) => delete env[name]);
  const assign = () => Object.assign(env, changed);
  const replace = () => {
    for (const name of Object.keys(env)) if (!(name in changed)) delete env[name];
    assign();
  };
  measure(
    'update all',
    { 'process.env': assign, 'ENV.update': () => ENV.update(changed) },
    options,
  );
  measure(
    'replace all',
    { 'process.env': replace, 'ENV.replace': () => ENV.replace(changed) },
    options,
  );
  measure('clear', { 'process.env': clear, 'ENV.clear': () => ENV.clear() }, options);
}

({ reads, copies, writes, bulk })[/** @type {'reads'} */ (process.argv[4])]();
console.log(JSON.stringify(rows));
