const { deepStrictEqual: same, fail, match, ok, strictEqual: is, throws } = require('node:assert');
const { getSystemErrorName, inspect } = require('node:util');
const { ENV, getenv, getenvR, putenv, secureGetenv, setenv, unsetenv } = require('libc-env');
const probe = require('../fixtures/probe');

const SECRET = ['hunter', '2'].join('');

const READS = [
  getenv,
  secureGetenv,
  ENV.get,
  ENV.has,
  ENV.assoc,
  ENV.getBytes,
  ENV.getPaths,
  ENV.valuesAt,
  ENV.slice,
  ENV.except,
  ENV.delete,
  ENV.erase,
  ENV.secure.get,
  (name) => ENV.fetch(name, 1),
];
// The bulk ones have a good pair first, which must not stay.
const pairs = (name, value) => [
  ['GOOD', 'x'],
  [name, value],
];
const WRITES = [
  setenv,
  ENV.set,
  (name, value) => ENV.update(pairs(name, value)),
  (name, value) => ENV.update({ GOOD: 'x' }, [[name, value]]),
  // One object has a way of its own, but its keys cannot be of the wrong type.
  (name, value) =>
    ENV.update(typeof name === 'string' ? { GOOD: 'x', [name]: value } : pairs(name, value)),
  (name, value) => ENV.replace(pairs(name, value)),
  (name, value) => ENV.override(pairs(name, value)),
  (name, value) => ENV.with(pairs(name, value), fail),
];

/** Expects this error, no change, and no secret anywhere in the error. */
function refused(action, code) {
  const before = [ENV.entries(), probe.entries?.()];
  let error;
  throws(action, (thrown) => Boolean((error = thrown)));
  same([error.code, error.name], [code, code.startsWith('ERR_') ? 'TypeError' : 'Error']);
  if (!code.startsWith('ERR_'))
    same([getSystemErrorName(error.errno), typeof error.syscall], [code, 'string']);
  ok(!inspect(error, { showHidden: true }).includes(SECRET));
  same([ENV.entries(), probe.entries?.()], before);
  is(probe.getenv('GOOD'), undefined);
  return error;
}

module.exports = (test) => {
  test('a name of the wrong type is refused, even if it would coerce to a cached name', () => {
    ENV.update({ 1: 'x', V: 'x' });
    same([getenv('1'), getenv('V'), getenv('undefined')], ['x', 'x', undefined]);
    for (const name of [
      1,
      undefined,
      null,
      Symbol('V'),
      ['V'],
      new String('V'),
      Buffer.from('V'),
    ]) {
      for (const read of [...READS, unsetenv, putenv])
        refused(() => read(name), 'ERR_INVALID_ARG_TYPE');
      for (const write of WRITES) refused(() => write(name, SECRET), 'ERR_INVALID_ARG_TYPE');
    }
  });

  test('the error for a wrong type names that type, and calls null by its name', () => {
    match(refused(() => getenv(1), 'ERR_INVALID_ARG_TYPE').message, /received number$/);
    match(refused(() => getenv(null), 'ERR_INVALID_ARG_TYPE').message, /received null$/);
  });

  test('a value of the wrong type is refused and not coerced', () => {
    for (const value of [1, true, 1n, [SECRET], { SECRET }, new Uint16Array(1), Symbol(SECRET)]) {
      for (const write of [...WRITES, (name) => (ENV[name] = value)]) {
        match(refused(() => write('V', value), 'ERR_INVALID_ARG_TYPE').message, /"V"/);
      }
      for (const find of [ENV.hasValue, ENV.key, ENV.rassoc])
        refused(() => find(value), 'ERR_INVALID_ARG_TYPE');
    }
    refused(() => setenv('V', undefined), 'ERR_INVALID_ARG_TYPE');
  });

  test("a source's getter runs once, whether or not its value is plain ASCII", () => {
    for (const value of ['x', 'é']) {
      let calls = 0;
      ENV.update({
        get V() {
          return value + ++calls;
        },
      });
      same([calls, ENV.get('V')], [1, `${value}1`]);
    }
  });

  test('a callback, source, flag or buffer of the wrong type is refused', () => {
    ENV.clear();
    const { each, eachKey, eachValue, select, reject, keepIf, deleteIf, toObject } = ENV;
    for (const member of [each, eachKey, eachValue, select, reject, keepIf, deleteIf, toObject]) {
      refused(() => member('x'), 'ERR_INVALID_ARG_TYPE');
    }
    ENV.set('V', 'x');
    for (const source of [
      undefined,
      null,
      'A=1',
      1,
      ['AB'],
      [['A']],
      Promise.resolve({}),
      new Date(),
    ]) {
      for (const bulk of [ENV.update, ENV.replace, ENV.override])
        refused(() => bulk(source), 'ERR_INVALID_ARG_TYPE');
    }
    refused(() => ENV.delete('V', 'x'), 'ERR_INVALID_ARG_TYPE');
    refused(() => ENV.with({ GOOD: 'x' }), 'ERR_INVALID_ARG_TYPE');
    refused(() => ENV.toObject(() => SECRET), 'ERR_INVALID_ARG_TYPE');
    refused(() => setenv('V', 'y', 0), 'ERR_INVALID_ARG_TYPE');
    refused(() => getenvR('V', new ArrayBuffer(8)), 'ERR_INVALID_ARG_TYPE');
    refused(() => (ENV[Symbol('V')] = 'y'), 'ERR_INVALID_ARG_TYPE');
  });

  test('a NUL, or a surrogate that stands for no byte, is refused rather than cut', () => {
    ENV.set('V', 'x');
    for (const bad of ['\0', '\ud800', '\udc7f', '\udd00', '\udc80\ud800']) {
      for (const read of [...READS, unsetenv, putenv])
        refused(() => read(`V${bad}`), 'ERR_INVALID_ARG_VALUE');
      for (const write of [...WRITES, (name, value) => putenv(`${name}=${value}`)]) {
        refused(() => write(`V${bad}`, SECRET), 'ERR_INVALID_ARG_VALUE');
        match(refused(() => write('V', SECRET + bad), 'ERR_INVALID_ARG_VALUE').message, /"V"/);
      }
    }
    refused(() => ENV.set('V', Uint8Array.of(65, 0, 66)), 'ERR_INVALID_ARG_VALUE');
    refused(() => ENV.get(`V=${SECRET}\0`), 'ERR_INVALID_ARG_VALUE');
  });

  test('a name that is empty or holds = cannot be written, and is absent', () => {
    ENV.set('A', `${SECRET}=C`);
    for (const name of ['', '=', `A=${SECRET}`, `=${SECRET}`]) {
      for (const write of [...WRITES, unsetenv, ENV.prependPath])
        refused(() => write(name, 'x'), 'EINVAL');
      for (const read of [getenv, secureGetenv, ENV.getBytes, ENV.delete])
        is(read(name), undefined);
      throws(
        () => ENV.fetch(name),
        (error) => error.name === 'KeyError' && !inspect(error).includes(SECRET),
      );
    }
    is(probe.getenv('A'), `${SECRET}=C`);
    for (const entry of ['', 'A', `=${SECRET}`])
      is(refused(() => putenv(entry), 'EINVAL').syscall, 'putenv');
  });

  test('an entry over 16 MiB is refused with E2BIG', () => {
    const limit = 16 * 2 ** 20;
    for (const value of [
      SECRET.padEnd(limit - 1),
      Buffer.alloc(limit, 65),
      'é'.repeat(limit / 2),
    ]) {
      for (const write of WRITES.slice(0, 3)) refused(() => write('V', value), 'E2BIG');
    }
  });

  test.posix('an entry of exactly 16 MiB can be written', () => {
    ENV.set('V', 'x'.repeat(16 * 2 ** 20 - 2));
    is(probe.getenv('V').length, 16 * 2 ** 20 - 2);
  });

  test("a filter's callback is refused if it returns a promise", () => {
    ENV.replace({ A: SECRET });
    for (const filter of [ENV.deleteIf, ENV.keepIf, ENV.select, ENV.reject]) {
      refused(() => filter(async () => false), 'ERR_INVALID_ARG_TYPE');
    }
  });

  test('a callback or source that throws leaves nothing written', () => {
    ENV.replace({ A: '1', B: '2' });
    const boom = (name) => name !== 'B' || fail('boom');
    function* failing() {
      yield ['A', 'x'];
      boom('B');
    }
    throws(() => ENV.deleteIf(boom), /boom/);
    throws(() => ENV.update({ A: 'x', B: 'y' }, (name) => boom(name) && 'z'), /boom/);
    throws(() => ENV.replace(failing()), /boom/);
    same(['A', 'B'].map(probe.getenv), ['1', '2']);
  });
};
