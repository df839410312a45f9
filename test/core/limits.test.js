// Huge values, endless sources and a full stack. What they cost is the benchmark's matter.
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { addonPath } = require('../support/addon');
const { SLOW } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { copyPackage, withFolder } = require('../support/folders');
const { inChild } = require('../support/remote');

testNeeding('environ')('a value too large to write is still restored, shifted and deleted', () => {
  const seen = inChild(
    ({ ENV, probe }) => {
      const length = () => probe.getenv('K')?.length;
      process.env.K = 'x'.repeat(17 << 20);
      const inside = ENV.with({ K: 'small', L: '1' }, length);
      return [inside, length(), probe.getenv('L'), ENV.shift()[1].length, length()];
    },
    { env: {} },
  );
  expect(seen).toEqual([5, 17 << 20, null, 17 << 20, null]);
});

testNeeding('environ')(
  'only whole copies fail when the environment is larger than a string can be',
  () => {
    const seen = inChild(
      ({ checkpoint, ENV, probe }) => {
        const names = Array.from({ length: 36 }, (_, i) => `BIG_${i}`);
        for (const name of names) process.env[name] = 'x'.repeat(15 << 20);
        const codeOf = (action) => {
          try {
            return action();
          } catch (error) {
            return error.code;
          }
        };
        return [
          ENV.update({ SMALL: 's', B: 'b' }).update({ B: 'c' }, (_, old, next) => old + next).size,
          [ENV.keys().length, Object.keys(ENV).length, ENV.isEmpty(), ENV.key('bc')],
          [ENV.valuesAt('SMALL'), ENV.slice('B'), ENV.fetchValues('B')],
          ENV.with(
            names.map((name) => [name, 'scoped']),
            () => [probe.getenv('BIG_35'), codeOf(checkpoint)],
          ),
          [ENV.toObject, ENV.values, () => ENV.deleteIf(() => true)].map(codeOf),
          names.every((name) => probe.getenv(name).length === 15 << 20),
          ENV.clear() && probe.entries(),
        ];
      },
      { env: {} },
    );
    expect(seen).toEqual([
      38,
      [38, 38, false, 'B'],
      [['s'], { B: 'bc' }, ['bc']],
      ['scoped', 'E2BIG'],
      ['E2BIG', 'E2BIG', 'E2BIG'],
      true,
      [],
    ]);
  },
);

test('an endless source is refused under a small heap, and changes nothing', () => {
  const refuse = ({ ENV, probe }) => {
    function* endless(pair) {
      for (let i = 0; ; i++) yield pair(i);
    }
    const pairs = [
      () => ['A=', 'x'],
      () => ['A', 'x'],
      (i) => [`A${i}`, `${i}`.padEnd(300)],
      (i) => ['A', `${i}`.padEnd(1 << 15)],
      (i) => ['A', `${i}`.padEnd(1 << 23)],
    ];
    const calls = [ENV.update, ENV.replace, ENV.override, (source) => ENV.update(source, String)];
    const codes = calls.flatMap((call) =>
      pairs.map((pair) => {
        try {
          return call(endless(pair));
        } catch (error) {
          return error.code;
        }
      }),
    );
    return [codes, probe.getenv('A'), probe.getenv('KEPT')];
  };
  const seen = inChild(refuse, { flags: ['--max-old-space-size=512'], env: { KEPT: 'k' } });
  const codes = ['EINVAL', ...Array(4).fill('E2BIG')];
  expect(seen).toEqual([Array(4).fill(codes).flat(), null, 'k']);
});

test('the limit on pairs is exact, and counts all sources', () => {
  const million = Array(1e6).fill(['MANY', 'x']);
  expect(() => ENV.update(million, { ONE_MORE: 'x' })).toThrow(/E2BIG.*1,000,000/);
  expect(probe.getenv('MANY')).toBeUndefined();
  ENV.update(million);
  expect(probe.getenv('MANY')).toBe('x');
  ENV.delete('MANY');
});

testNeeding('plainBuild')('no scope outlives a stack overflow', () => {
  const seen = inChild(
    ({ ENV, probe }) => {
      const left = new Set();
      const look = () =>
        left.add([probe.getenv('K'), probe.getenv('L'), new Date(0).getHours()].join());
      const attempt = (action) => {
        try {
          action();
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      };
      const padded = (frames, action) => (frames > 0 ? padded(frames - 1, action) + 0 : action());
      for (const vars of [{ K: 'scoped' }, { K: null, L: 'l', TZ: 'Asia/Tokyo' }]) {
        const dive = () => ENV.with(vars, dive);
        for (let frames = 0; frames < 12; frames++) (attempt(() => padded(frames, dive)), look());
        // The outermost call too, at each of the last depths.
        let tries = 0;
        const atTheBottom = () => {
          attempt(atTheBottom);
          if (tries++ < 2000) attempt(() => ENV.with(vars, () => {}));
        };
        (atTheBottom(), look());
      }
      return [...left];
    },
    // Each level writes TZ, which is slow on Windows. So the stack is small and the timeout long.
    { flags: ['--stack-size=120'], env: { K: 'original', TZ: 'UTC' }, ...SLOW },
  );
  expect(seen).toEqual(['original,,0']);
});

test('an override that throws after its writes, as on a full stack, undoes them', () => {
  const seen = inChild(
    ({ ENV, probe }) => {
      const { env } = process;
      const looks = [];
      // The package looks at process.env after each write.
      Object.defineProperty(process, 'env', {
        get() {
          looks.push(probe.getenv('K'));
          throw new RangeError('no room');
        },
      });
      require('node:assert').throws(() => ENV.override({ K: 'scoped' }), /no room/);
      Object.defineProperty(process, 'env', { value: env });
      return [looks[0], probe.getenv('K')];
    },
    { env: { K: 'original' } },
  );
  expect(seen).toEqual(['scoped', 'original']);
});

test('an array whose buffer has been transferred is an empty value', () => {
  const bytes = Uint8Array.of(65);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  expect(ENV.with({ EMPTIED: bytes }, () => ENV.get('EMPTIED'))).toBe('');
});

function interleave({ probe, ENV: A }, copy) {
  const B = require(copy).ENV;
  A.M = 'secret';
  const [a, b] = [A.override({ M: 'a' }), B.override({ M: 'b' })];
  const seen = [a.restore, b.restore].map((restore) => (restore(), probe.getenv('M')));
  B.with({ M: 'b' }, () => A.erase('M'));
  return [A === B, ...seen, probe.getenv('M') ?? null];
}

test('two copies of the package share their scopes', () =>
  withFolder((folder) => {
    const data = copyPackage(folder, addonPath);
    expect(inChild(interleave, { data })).toEqual([false, 'b', 'secret', null]);
  }));

test('a copy of the package that Jest has reloaded shares its scopes with the first copy', () => {
  jest.resetModules();
  expect(interleave({ probe, ENV }, 'libc-env')).toEqual([false, 'b', 'secret', null]);
});
