// What the caller gets when the addon cannot allocate. safety.test.js has the bulk writes' rollback.
const { fixture } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const test = testNeeding('glibc');

/** Calls `action` while the next large allocation fails. Returns its result or its error's text. */
function starve(probe, action) {
  probe.failAllocation(1, 50_000);
  try {
    return action();
  } catch (error) {
    return error.message;
  } finally {
    probe.failAllocation(0, 0);
  }
}

/** Runs `fn(tools, starved)` in a child whose variable BIG takes a large allocation to copy. */
function withFailingMalloc(fn) {
  const source = `(tools) => (${fn})(tools, (action) => (${starve})(tools.probe, action))`;
  const env = { LD_PRELOAD: fixture('failing_malloc.node'), BIG: 'x'.repeat(50_000) };
  return inChild(source, { env });
}

test('the error names one variable, the first five of many, or the whole environment', () => {
  const messages = withFailingMalloc(({ ENV, checkpoint }, starved) => {
    const big = 'y'.repeat(50_000);
    const seven = [...'ABCDEFG'].map((name) => [name, big]);
    return [() => ENV.set('A', big), () => ENV.update(seven), checkpoint].map(starved);
  });
  expect(messages).toEqual([
    'ENOMEM: not enough memory, setenv "A"',
    'ENOMEM: not enough memory, setenv "A", "B", "C", "D", "E" and 2 more',
    'ENOMEM: not enough memory, getenv for all variables',
  ]);
});

test('a read gives the value even if there is no memory to cache it', () => {
  const lengths = withFailingMalloc(({ ENV }, starved) => {
    const length = () => ENV.get('BIG').length;
    // The second read is the one that caches.
    return [length(), starved(length), length()];
  });
  expect(lengths).toEqual([50_000, 50_000, 50_000]);
});
