// Environments that only a careless or hostile parent would pass.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const test = testNeeding('environ');

test('names that JavaScript objects treat specially can be read', () => {
  const seen = inChild(
    ({ ENV }) => [ENV[386], ENV.__proto__, ENV.constructor, Object.entries(ENV.toObject())],
    {
      entries: ['386=1', '__proto__=2', 'constructor=3'],
    },
  );
  expect(seen).toEqual([
    '1',
    '2',
    '3',
    [
      ['386', '1'],
      ['__proto__', '2'],
      ['constructor', '3'],
    ],
  ]);
});

test('inherited bytes that are not UTF-8 survive reading, copying and writing back', () => {
  const output = inChild(
    ({ ENV, probe }) => {
      ENV.replace({ ...ENV, COPY: ENV.RAW, BYTES: ENV.getBytes('RAW') });
      return probe.entries().sort();
    },
    { entries: ['RAW=\x42\xa5\x52', 'N\xff=1'] },
  );
  expect(output).toEqual(['BYTES=B\xa5R', 'COPY=B\xa5R', 'N\xff=1', 'RAW=B\xa5R']);
});

const DUPLICATES = ['D=first', 'X=1', 'D=second'];

test('the first entry counts when a name is inherited twice', () => {
  const seen = inChild(
    ({ ENV }) => [ENV.D, ENV.D, ENV.D, ENV.toObject().D, ENV.keys(), ENV.hasValue('second')],
    {
      entries: DUPLICATES,
    },
  );
  expect(seen).toEqual(['first', 'first', 'first', 'first', ['D', 'X'], false]);
});

test('a restart is not needed for the first value of a name that is inherited twice', () => {
  const entries = inChild(
    ({ probe }) => {
      require('libc-env').restartWith({ D: 'first' });
      return probe.entries();
    },
    { entries: DUPLICATES },
  );
  // A restart would have passed on only one entry for the name.
  expect(entries).toEqual(DUPLICATES);
});

for (const removal of [
  'ENV.delete("D")',
  'unsetenv("D")',
  'ENV.shift()',
  'ENV.update({ D: null, Y: null })',
  'ENV.replace({ X: "1" })',
]) {
  test(`${removal} removes every duplicate`, () => {
    const source = `({ ENV, probe }) => {
      const { unsetenv } = require('libc-env');
      ${removal};
      return probe.entries();
    }`;
    expect(inChild(source, { entries: DUPLICATES })).toEqual(['X=1']);
  });
}

const MALFORMED = ['BARE', '', '=x', 'A=1'];

test('entries without = or without a name are skipped, and other writes keep them', () => {
  const seen = inChild(
    ({ ENV, probe }) => {
      const before = [ENV.toObject(), ENV.has('BARE'), ENV.has('')];
      ENV.update({ N: '2', BARE: null }).delete('A');
      return [before, probe.entries()];
    },
    { entries: MALFORMED },
  );
  expect(seen).toEqual([
    [{ A: '1' }, false, false],
    ['BARE', '', '=x', 'N=2'],
  ]);
});

// Without an array of our own there is only unsetenv, which cannot name such an entry.
testNeeding('safeWrites')('replace removes entries without = or without a name', () => {
  const replace = ({ ENV, probe }) => ENV.replace(ENV) && probe.entries();
  expect(inChild(replace, { entries: MALFORMED })).toEqual(['A=1']);
});

test('reads and writes work when environ is null', () => {
  const seen = inChild(({ ENV, probe }) => {
    const { unsetenv } = require('libc-env');
    const actions = [
      () =>
        [ENV.PATH, ENV.PATH, ENV.PATH, ENV.secure.get('PATH'), ENV.shift(), ENV.erase('PATH')].join(
          '',
        ),
      () => [ENV.toObject(), ENV.size],
      () => (unsetenv('A'), ENV.clear().size),
      () => (ENV.set('A', '1'), probe.entries()),
      () => (ENV.update({ A: '1', B: '2' }), probe.entries()),
    ];
    return actions.map((action) => (probe.nullEnviron(), action()));
  });
  expect(seen).toEqual(['', [{}, 0], 0, ['A=1'], ['A=1', 'B=2']]);
});

test('a cached read notices every change to the inherited array', () => {
  const seen = inChild(
    ({ probe }) => {
      const { getenv } = require('libc-env');
      const after = (change) => {
        for (let read = 0; read < 6; read++) getenv('Z');
        change();
        return getenv('Z');
      };
      return [
        after(() => probe.putenv(0, 'B=lent')),
        after(() => probe.edit(0, 'Z=shadow')),
        after(() => probe.edit(0, 'Z=SHADOW')),
        after(() => probe.edit(0, 'B=lent')),
        after(() => probe.cut(2)),
        after(() => probe.edit(0, 'Z=back')),
      ];
    },
    { entries: ['A=1', 'B=2', 'C=3', 'Z=last'] },
  );
  expect(seen).toEqual(['last', 'shadow', 'SHADOW', 'last', null, 'back']);
});

test('a cached read notices a NUL written into a value, anywhere in a long environment', () => {
  const stale = inChild(
    ({ ENV, probe }) => {
      const { getenv } = require('libc-env');
      const text = 'v'.repeat(150);
      for (let i = 0; i < 70; i++) ENV.set(`OURS_${i}`, text);
      return ENV.keys().filter((name, index) => {
        for (let read = 0; read < 6; read++) getenv(name);
        probe.scribble(name, index);
        return (
          getenv(name) !== text.slice(0, index) ||
          (ENV.set(name, text), probe.getenv(name) !== text)
        );
      });
    },
    { entries: Array.from({ length: 70 }, (_, i) => `INHERITED_${i}=${'v'.repeat(150)}`) },
  );
  expect(stale).toEqual([]);
});

test.each(['ENV', 'process.env'])(
  'a cached read notices a null put in any slot of an environ that %s built',
  (data) => {
    const stale = inChild(
      ({ ENV, probe }, way) => {
        const { getenv } = require('libc-env');
        return Array.from({ length: 70 }, (_, slot) => slot).filter((slot) => {
          ENV.clear();
          for (let i = 0; i < 70; i++) (way === 'ENV' ? ENV : process.env)[`N${i}`] = 'x';
          for (let read = 0; read < 6; read++) getenv('N69');
          probe.cut(slot);
          return getenv('N69') !== undefined;
        });
      },
      { data },
    );
    expect(stale).toEqual([]);
  },
);
