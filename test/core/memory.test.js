// That nothing grows without bound. What a write costs is the benchmark's matter.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const test = testNeeding('heapStatistics');

/** Bytes of C and JavaScript heap that `count` turns of `cycle` add, once it has warmed up. */
function growth(cycle, count, thread = 'main thread') {
  function measureGrowth(tools, { source, turns }) {
    const turn = eval(source);
    const measure = (from, to) => {
      for (let i = from; i < to; i++) turn(tools, i);
      globalThis.gc();
      // Not process.memoryUsage, which on Linux needs /proc.
      return tools.probe.heapInUse() + require('node:v8').getHeapStatistics().used_heap_size;
    };
    const before = measure(0, turns / 10);
    return measure(turns / 10, turns * 1.1) - before;
  }
  const inWorker = `({ inWorker }, data) => inWorker(${measureGrowth}, data)`;
  return inChild(thread === 'worker' ? inWorker : measureGrowth, {
    data: { source: String(cycle), turns: count },
    flags: ['--expose-gc', '--single-threaded'],
    env: { A: '1' },
  });
}

// Less than half a byte for each of a million cycles.
const NOISE = 400_000;

test('writing distinct values shows as growth of the heap (control)', () => {
  expect(growth(({ ENV }, i) => ENV.set('V', `${i}`), 2e5)).toBeGreaterThan(10 * NOISE);
});

test('a million cycles over the same names and values do not grow the heap', () => {
  const cycle = ({ ENV }, i) => {
    ENV.set(`V${i % 5}`, `${i % 3}`);
    ENV.delete(`V${(i + 3) % 5}`);
    if (i % 16 === 0) ENV.with({ X: '1', A: null }, () => {});
  };
  expect(growth(cycle, 1e6)).toBeLessThan(NOISE);
});

test('a million scopes of repeating values that end out of order do not grow the heap', () => {
  const cycle = (tools, i) => {
    const next = tools.ENV.override({ A: `${i % 3}`, [`V${i % 5}`]: 'x' });
    tools.open?.restore();
    tools.open = next;
  };
  expect(growth(cycle, 1e6)).toBeLessThan(NOISE);
});

test.each(['main thread', 'worker'])(
  '100,000 checkpoints that a %s drops do not grow the heap',
  (thread) => {
    const cycle = ({ checkpoint, ENV }, i) => {
      checkpoint();
      ENV.set(`V${i % 5}`, `${i % 3}`);
    };
    expect(growth(cycle, 1e5, thread)).toBeLessThan(NOISE);
  },
);

test('a million writes that alternate with process.env do not grow the heap', () => {
  const cycle = ({ ENV }, i) => {
    process.env.THEIRS = `${i % 3}`;
    ENV.set('OURS', `${i % 3}`);
    delete (i % 2 ? ENV : process.env).THEIRS;
    delete (i % 4 < 2 ? ENV : process.env).OURS;
  };
  expect(growth(cycle, 1e6)).toBeLessThan(NOISE);
});

test('reading millions of different names does not grow the heap', () => {
  expect(growth(({ ENV }, i) => ENV.get(`NAME_${i}`), 2e6)).toBeLessThan(NOISE);
});

test('reading thousands of names again and again does not grow the heap', () => {
  const cycle = ({ ENV }, i) => ENV.get(`NAME_${(i >> 2) % 5000}`);
  expect(growth(cycle, 1e6)).toBeLessThan(NOISE);
});

test('large names and values are not cached', () => {
  const cycle = ({ ENV, probe }, i) => {
    if (i === 0) probe.setenv('BIG', 'x'.repeat(2 ** 20));
    ENV.get(`${i}`.padEnd(2 ** 16, 'N'));
    ENV.get('BIG');
  };
  expect(growth(cycle, 500)).toBeLessThan(NOISE);
});

test('a copy of a very large environment is not cached', () => {
  const cycle = ({ ENV, probe }, i) =>
    i === 0 ? probe.setenv('BIG', 'x'.repeat(5 * 2 ** 20)) : ENV.toObject();
  expect(growth(cycle, 10)).toBeLessThan(NOISE);
});

// The arrays are mapped, so the heap does not show them.
testNeeding('safeWrites', 'proc')(
  'ever new sets of names take no more than the budget for arrays',
  () => {
    const [first, second] = inChild(({ ENV }) => {
      let state = 1;
      const churn = () => {
        const before = process.memoryUsage.rss();
        for (let i = 0; i < 3e5; i++) {
          state = (state * 48271) % 2147483647;
          ENV.set(`V${state % 30}`, state & 64 ? 'x' : null);
        }
        return (process.memoryUsage.rss() - before) / 2 ** 20;
      };
      return [churn(), churn()];
    });
    expect([first > 8, first < 32, second < 4]).toEqual([true, true, true]);
  },
);

testNeeding('safeWrites', 'proc')(
  'mapped memory stays bounded, also after a very large environment',
  () => {
    const mebibytes = inChild(({ ENV }) => {
      const mapped = () =>
        /VmData:\s*(\d+)/.exec(require('node:fs').readFileSync('/proc/self/status'))[1];
      const before = mapped();
      ENV.update(Array.from({ length: 20_000 }, (_, i) => [`V${i}`, 'x'])).replace({ A: '1' });
      for (let i = 0; i < 6000; i++) ENV.with({ [`NEW_${i}`]: 'x' }, () => {});
      return (mapped() - before) / 1024;
    });
    expect(mebibytes).toBeLessThan(64);
  },
);
