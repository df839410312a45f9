const { deepStrictEqual: same, ok, strictEqual: is, throws } = require('node:assert');
const { ENV, KeyError } = require('libc-env');
const probe = require('../fixtures/probe');

const seed = () => ENV.clear().update({ A: '1', B: '2', C: '1' });

module.exports = (test) => {
  test("ENV and native code see each other's writes", () => {
    is(ENV.set('SHARED', 'ours'), 'ours');
    is(probe.getenv('SHARED'), 'ours');
    for (const value of ['theirs', 'again!']) {
      probe.setenv('SHARED', value);
      for (let read = 0; read < 6; read++) is(ENV.get('SHARED'), value);
    }
    probe.unsetenv('SHARED');
    is(ENV.get('SHARED'), undefined);
  });

  test('saving an unset variable and assigning it back leaves it unset', () => {
    const ways = [
      (saved) => ENV.set('SAVED', saved),
      (saved) => (ENV.SAVED = saved),
      (saved) => ENV.update({ SAVED: saved }),
      (saved) => ENV.replace({ SAVED: saved }),
      (saved) => Object.assign(ENV, { SAVED: saved }),
    ];
    for (const restore of ways) {
      for (const saved of [ENV.SAVED, null]) {
        ENV.SAVED = 'temporary';
        restore(saved);
        is(probe.getenv('SAVED'), undefined);
      }
    }
  });

  test('a variable with an empty value counts as set', () => {
    ENV.clear().set('EMPTY', '');
    same([ENV.get('EMPTY'), ENV.has('EMPTY'), ENV.fetch('EMPTY', 'x')], ['', true, '']);
    same([ENV.toObject(), ENV.key(''), ENV.getBytes('EMPTY').length], [{ EMPTY: '' }, 'EMPTY', 0]);
    is(
      ENV.delete('EMPTY', () => 'missing'),
      '',
    );
  });

  test.posix('a value of 1 MiB can be written and read', () => {
    const value = 'x'.repeat(2 ** 20);
    ENV.set('BIG', value);
    ok([probe.getenv('BIG'), ENV.BIG, ENV.BIG, ENV.toObject().BIG].every((seen) => seen === value));
  });

  test('names and values are stored as UTF-8', () => {
    const text = '\ufeffé日本😀\ufffd';
    ENV.set('NÄME', text);
    same([ENV.get('NÄME'), ENV.toObject()['NÄME']], [text, text]);
    same([...ENV.getBytes('NÄME')], [...Buffer.from(text)]);
  });

  test.posix('bytes that are not UTF-8 survive being read and written back', () => {
    ENV.set('RAW', Uint8Array.of(0, 0x42, 0xa5, 0x52).subarray(1));
    is(probe.getenv('RAW'), 'B\xa5R');
    is(ENV.RAW, 'B\udca5R');
    ENV.set('N\udcff', ENV.RAW);
    ENV.replace(ENV.toObject());
    is(probe.getenv('N\xff'), 'B\xa5R');
  });

  test('fetch, fetchValues and valuesAt answer a missing name with a fallback or a KeyError', () => {
    seed();
    is(
      ENV.fetch('A', () => ok(false)),
      '1',
    );
    same(
      [ENV.fetch('Z', 0), ENV.fetch('Z', undefined), ENV.fetch('Z', null)],
      [0, undefined, null],
    );
    is(
      ENV.fetch('Z', (name) => `no ${name}`),
      'no Z',
    );
    throws(() => ENV.fetch('Z'), KeyError);
    throws(() => ENV.fetch('Z'), { name: 'KeyError', code: 'ERR_ENV_KEY_NOT_FOUND', key: 'Z' });
    same(ENV.fetchValues('B', 'A'), ['2', '1']);
    throws(() => ENV.fetchValues('A', 'Y', 'Z'), { key: 'Y' });
    same(ENV.valuesAt('A', 'Z', 'A=1'), ['1', undefined, undefined]);
  });

  test('has, hasValue, assoc, rassoc and key find a variable by its name or its value', () => {
    seed();
    same(
      [ENV.has('A'), ENV.has('Z'), ENV.hasValue('2'), ENV.hasValue('3')],
      [true, false, true, false],
    );
    same([ENV.assoc('B'), ENV.rassoc('1'), ENV.key('1')], [['B', '2'], ['A', '1'], 'A']);
    same([ENV.assoc('Z'), ENV.rassoc('3'), ENV.key('3')], [undefined, undefined, undefined]);
    is(ENV.key(Buffer.from('2')), 'B');
    is(ENV.getBytes('Z'), undefined);
  });

  test('keys, values, entries and the each methods list every variable in order', () => {
    seed();
    const pairs = Object.entries({ A: '1', B: '2', C: '1' });
    same(
      [ENV.keys(), ENV.values()],
      [
        ['A', 'B', 'C'],
        ['1', '2', '1'],
      ],
    );
    same([ENV.entries(), [...ENV], ENV.size, ENV.isEmpty()], [pairs, pairs, 3, false]);
    const calls = [];
    const record = (...args) => calls.push(args.join());
    is(ENV.each(record).eachKey(record).eachValue(record), ENV);
    is(calls.join(' '), 'A,1 B,2 C,1 A B C 1 2 1');
  });

  test('select, reject, slice, except, invert and toObject copy the chosen variables', () => {
    seed();
    same(
      ENV.select((name, value) => value === '1'),
      { A: '1', C: '1' },
    );
    same(
      ENV.reject((name) => name === 'A'),
      { B: '2', C: '1' },
    );
    same([ENV.slice('A', 'Z'), ENV.except('A', 'B', 'Z')], [{ A: '1' }, { C: '1' }]);
    same(ENV.invert(), { 1: 'C', 2: 'B' });
    same(
      ENV.toObject((name, value) => [name.toLowerCase(), Number(value)]),
      { a: 1, b: 2, c: 1 },
    );
  });

  test('changing an object that ENV returned does not change later results', () => {
    seed();
    for (let round = 0; round < 4; round++) {
      const copy = ENV.toObject();
      same(copy, { A: '1', B: '2', C: '1' });
      same([ENV.entries()[0], ENV.rassoc('1'), ENV.keys().length], [['A', '1'], ['A', '1'], 3]);
      copy.A = ENV.entries()[0][1] = ENV.rassoc('1')[0] = 'spoilt';
      ENV.keys().pop();
    }
  });

  test('__proto__ is a name and a value like any other', () => {
    ENV.replace([['__proto__', '__proto__']]);
    is(probe.getenv('__proto__'), '__proto__');
    const copies = [
      ENV.toObject(),
      ENV.toObject(),
      ENV.slice('__proto__'),
      ENV.except(),
      ENV.invert(),
    ];
    for (const copy of [...copies, ENV.select(() => true), { ...ENV }]) {
      same(Object.entries(copy), [['__proto__', '__proto__']]);
      is(Object.getPrototypeOf(copy), Object.prototype);
    }
  });

  test('delete, shift, keepIf, deleteIf and clear remove variables and report what they removed', () => {
    seed();
    same(
      [ENV.delete('B'), ENV.delete('B'), ENV.delete('B', (name) => [name])],
      ['2', undefined, ['B']],
    );
    is(probe.getenv('B'), undefined);
    same(
      [ENV.shift(), ENV.shift(), ENV.shift(), ENV.isEmpty()],
      [['A', '1'], ['C', '1'], undefined, true],
    );
    same([seed().keepIf((name) => name === 'B'), ENV.keys()], [2, ['B']]);
    same([seed().deleteIf((name) => name === 'B'), ENV.keys()], [1, ['A', 'C']]);
    is(ENV.clear(), ENV);
    is(probe.getenv('A'), undefined);
  });

  test('update applies objects, maps, generators and arrays in order', () => {
    const generator = (function* () {
      yield ['E', Buffer.from('5')];
    })();
    is(
      seed().update({ A: null, D: 'x' }, new Map([['D', '4']]), generator, [['B', undefined]]),
      ENV,
    );
    same(['A', 'B', 'C', 'D', 'E'].map(probe.getenv), [undefined, undefined, '1', '4', '5']);
    same(ENV.update().update(ENV).replace(ENV).toObject(), { C: '1', D: '4', E: '5' });
  });

  test("update's onConflict decides for each name that is set, also by an earlier source", () => {
    seed().update({ A: 'x', N: 'n', B: 'y' }, { N: 'm' }, (name, old, incoming) =>
      name === 'B' ? null : `${name}${old}${incoming}`,
    );
    same(['A', 'B', 'N'].map(probe.getenv), ['A1x', undefined, 'Nnm']);
  });

  test('replace leaves only the variables that it is passed', () => {
    is(seed().replace({ B: 'kept', D: 'new' }), ENV);
    same(['A', 'B', 'C', 'D'].map(probe.getenv), [undefined, 'kept', undefined, 'new']);
  });

  test("ENV's callbacks run on a snapshot and may write to ENV", () => {
    const seen = [];
    seed().each((name) => {
      seen.push(name);
      ENV.clear().set(`${name}2`, 'x');
    });
    same([seen, ENV.keys()], [['A', 'B', 'C'], ['C2']]);
    is(
      seed().deleteIf(() => ENV.delete('A') ?? true),
      2,
    );
  });

  test("ENV's methods work when they are detached from ENV", () => {
    const { fetch, set, update, isEmpty, toObject, with: within } = seed();
    set('D', '4');
    is(update({ E: '5' }), ENV);
    same(
      [fetch('D'), isEmpty(), toObject().E, within({ D: '6' }, () => fetch('D'))],
      ['4', false, '5', '6'],
    );
  });

  test('ENV.secure reads every variable in a process without privileges', () => {
    const { get, fetch, has } = seed().secure;
    same([get('A'), fetch('A'), fetch('Z', 1), has('A'), has('Z')], ['1', '1', 1, true, false]);
    throws(() => fetch('Z'), { key: 'Z', message: /is not set/ });
    ok(Object.isFrozen(ENV.secure));
    same(Object.keys(ENV.secure).sort(), ['fetch', 'get', 'has']);
  });

  test('erase deletes a variable and returns its value', () => {
    seed();
    same(
      [ENV.A, ENV.erase('A'), ENV.erase('A'), ENV.erase('B=2')],
      ['1', '1', undefined, undefined],
    );
    same([probe.getenv('A'), ENV.A, ENV.B], [undefined, undefined, '2']);
  });
};
