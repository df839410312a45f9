const { deepStrictEqual: same, match, ok, strictEqual: is, throws } = require('node:assert');
const { inspect } = require('node:util');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { childEnvironment } = require('./spawn');

module.exports = (test) => {
  test('a variable can be read, assigned, tested and deleted as a property of ENV', () => {
    for (const name of ['PLAIN', '386', '__proto__', 'constructor', 'hasOwnProperty', 'then']) {
      same([ENV[name], name in ENV], [undefined, false]);
      ENV[name] = 'x';
      same(
        [probe.getenv(name), ENV[name], name in ENV, Object.hasOwn(ENV, name)],
        ['x', 'x', true, true],
      );
      ok(delete ENV[name]);
      is(probe.getenv(name), undefined);
    }
  });

  test('ENV shows its variables to Object.keys, spread, JSON and inspect, but not to toString', () => {
    ENV.replace({ A: '1', B: '2' });
    same([Object.keys(ENV), { ...ENV }], [['A', 'B'], { A: '1', B: '2' }]);
    is(JSON.stringify(ENV), '{"A":"1","B":"2"}');
    same([String(ENV), `${ENV}`, ENV + ''], ['ENV', 'ENV', 'ENV']);
    match(inspect(ENV), /A: .1.,\s+B: .2./);
  });

  test("ENV's members hide variables of the same name", () => {
    ENV.replace({ keys: 'k', size: 's' });
    same([ENV.keys(), ENV.size, ENV.get('keys'), { ...ENV }], [['keys', 'size'], 2, 'k', {}]);
    throws(() => (ENV.keys = 'x'), { name: 'TypeError', message: /ENV\.set/ });
    throws(() => Object.defineProperty(ENV, 'size', { value: 'x' }), /ENV\.set/);
    throws(() => delete ENV.keys, /ENV\.delete/);
    is(probe.getenv('keys'), 'k');
  });

  test('ENV refuses to be frozen or to take accessors, and keeps working', () => {
    for (const lock of [Object.freeze, Object.seal, Object.preventExtensions]) {
      throws(() => lock(ENV), { name: 'TypeError' });
    }
    for (const descriptor of [{ get: () => 'x' }, { value: 'x', configurable: false }]) {
      throws(() => Object.defineProperty(ENV, 'FIXED', descriptor), { name: 'TypeError' });
    }
    is(probe.getenv('FIXED'), undefined);
    ENV.FIXED = 'y';
    is(probe.getenv('FIXED'), 'y');
  });

  test('ENV refuses a prototype', () => {
    throws(() => Object.setPrototypeOf(ENV, { INHERITED: 'x' }), { name: 'TypeError' });
    same([Object.getPrototypeOf(ENV), ENV.INHERITED], [null, undefined]);
  });

  test('an assignment to an object that inherits from ENV writes no variable', () => {
    ENV.update({ A: '1', B: '2' });
    const heir = Object.create(ENV);
    heir.A = 'own';
    same([Object.entries(heir), heir.B, probe.getenv('A')], [[['A', 'own']], '2', '1']);
  });

  test.spawning("ENV can be passed as spawn's env option", () => {
    ENV.update({ FOR_CHILD: 'é', EMPTY: '' });
    const entries = childEnvironment({ env: ENV });
    ok(entries.includes('FOR_CHILD=é') && entries.includes('EMPTY='));
    ok(!entries.some((entry) => entry.startsWith('fetch=')));
  });
};
