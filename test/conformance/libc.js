const { deepStrictEqual: same, strictEqual: is, throws } = require('node:assert');
const libc = require('libc-env');
const probe = require('../fixtures/probe');

const { clearenv, getenv, getenvR, isSecureExecution, putenv, secureGetenv, setenv, unsetenv } =
  libc;

module.exports = (test) => {
  test('the package exports exactly the documented names', () => {
    const names =
      'checkpoint clearenv getenv getenvR isSecureExecution putenv restartFor restartWith secureGetenv setenv unsetenv';
    is(Object.keys(libc).sort().join(' '), `ENV KeyError ${names}`);
  });

  test('getenv reads what setenv and unsetenv write, and setenv overwrites only if allowed', () => {
    same([setenv('V', 'a', false), setenv('V', 'b', false), probe.getenv('V')], [true, false, 'a']);
    same(
      [setenv('V', 'c'), probe.getenv('V'), getenv('V'), secureGetenv('V')],
      [true, 'c', 'c', 'c'],
    );
    same([setenv('V', ''), setenv('V', 'd', false), getenv('V')], [true, false, '']);
    unsetenv('V');
    unsetenv('V');
    same([probe.getenv('V'), getenv('V'), secureGetenv('V')], [undefined, undefined, undefined]);
    is(isSecureExecution(), false);
  });

  test('putenv splits at the first =', () => {
    putenv('V=a=b');
    is(probe.getenv('V'), 'a=b');
    putenv('V=');
    is(getenv('V'), '');
  });

  test('clearenv removes every variable, and later writes still work', () => {
    setenv('V', 'a');
    clearenv();
    same([probe.getenv('V'), probe.getenv('PATH'), libc.ENV.size], [undefined, undefined, 0]);
    setenv('V', 'b');
    is(probe.getenv('V'), 'b');
  });

  test('getenvR copies into just the given part of a buffer', () => {
    setenv('V', 'aé');
    const memory = new Uint8Array(6).fill(7);
    const tooSmall = { code: 'ERANGE', syscall: 'getenv_r', size: 4, message: /4 bytes/ };
    throws(() => getenvR('V', memory.subarray(1, 4)), tooSmall);
    throws(() => getenvR('V', new Uint8Array(0)), tooSmall);
    same([...memory], [7, 7, 7, 7, 7, 7]);
    is(getenvR('V', memory.subarray(1, 5)), 3);
    same([...memory], [7, 0x61, 0xc3, 0xa9, 0, 7]);
    setenv('V', '');
    is(getenvR('V', new Uint8Array(new SharedArrayBuffer(1))), 0);
    for (const name of ['ABSENT', '', 'V='])
      throws(() => getenvR(name, memory), { code: 'ENOENT' });
  });

  test("names and values of every length around the addon's buffer sizes arrive whole", () => {
    for (const around of [128, 256, 4096]) {
      for (let length = around - 4; length <= around + 4; length++) {
        const text = 'N'.repeat(length - 1) + 'Z';
        libc.ENV.update({ V: text, [text]: 'x' });
        same([probe.getenv('V'), probe.getenv(text)], [text, 'x']);
        for (let read = 0; read < 6; read++) same([getenv('V'), getenv(text)], [text, 'x']);
        unsetenv(text);
      }
    }
  });
};
