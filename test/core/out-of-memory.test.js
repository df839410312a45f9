// What the caller gets when the addon cannot allocate. safety.test.js has the bulk writes' rollback.
const { fixture } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const test = testNeeding('glibc');

/**
 * Runs in the child, and repeats an operation with another of its large allocations failing each
 * time. Returns the different outcomes, each with what libc had afterwards.
 */
function outcomesIn(tools, { prepare, operation }) {
  const { ENV, probe } = tools;
  const size = 50_000;
  const compile = (source) => new Function(`return ${source}`)();
  const shorten = (value) => (value?.length === size ? 'large' : String(value));
  const outcomes = new Set();
  for (let nth = 1; nth <= 12; nth++) {
    // From libc and new each time, so that nothing has a copy of the value yet.
    probe.setenv('LARGE', String(nth).padEnd(size));
    const prepared = compile(prepare)(tools);
    let outcome;
    probe.failAllocation(nth, size);
    try {
      outcome = shorten(compile(operation)(tools, prepared));
    } catch (error) {
      outcome = error.message.replace(': not enough memory,', ' from');
    }
    probe.failAllocation(0, 0);
    outcomes.add(`${outcome}, and libc has ${shorten(probe.getenv('LARGE'))}`);
    ENV.delete('LARGE');
  }
  return [...outcomes];
}

function outcomesOf(operation, prepare = () => {}) {
  const data = { prepare: String(prepare), operation: String(operation) };
  return inChild(outcomesIn, { data, env: { LD_PRELOAD: fixture('failing_malloc.node') } });
}

test('the error of a write names its variable, or the first five of many', () => {
  const setOne = ({ ENV }) => void ENV.set('A', ENV.LARGE);
  const setSeven = ({ ENV }) => void ENV.update([...'ABCDEFG'].map((name) => [name, ENV.LARGE]));
  expect(outcomesOf(setOne)).toContain('ENOMEM from setenv "A", and libc has large');
  expect(outcomesOf(setSeven)).toContain(
    'ENOMEM from setenv "A", "B", "C", "D", "E" and 2 more, and libc has large',
  );
});

test('a read gives the value even if there is no memory to cache it', () => {
  // The second read is the one that caches, so each attempt needs a name that is new.
  function readOnce({ ENV, memory, probe }) {
    memory.attempts = (memory.attempts ?? 0) + 1;
    const name = `NAME_${memory.attempts}`;
    probe.setenv(name, probe.getenv('LARGE'));
    ENV.get(name);
    return name;
  }
  const read = ({ ENV }, name) => ENV.get(name);
  expect(outcomesOf(read, readOnce)).toEqual(['large, and libc has large']);
});

test('a deletion tries again if its fast path runs out of memory', () => {
  expect(outcomesOf(({ ENV }) => ENV.delete('LARGE'))).toEqual(['large, and libc has undefined']);
});

test('a scope begins and ends although one allocation fails', () => {
  const inScope = ({ ENV, probe }) => ENV.with({ LARGE: 'scoped' }, () => probe.getenv('LARGE'));
  const openOnce = ({ ENV }) => ENV.with({ OTHER: '1' }, () => {});
  expect(outcomesOf(inScope, openOnce)).toEqual(['scoped, and libc has large']);
});

test('a cached read is not stale if there is no memory to update the cache', () => {
  function cacheAnotherValue({ ENV, probe }) {
    const large = probe.getenv('LARGE');
    probe.setenv('LARGE', 'old');
    for (let read = 0; read < 3; read++) ENV.get('LARGE');
    probe.setenv('LARGE', large);
  }
  const read = ({ ENV }) => ENV.get('LARGE');
  expect(outcomesOf(read, cacheAnotherValue)).toEqual(['large, and libc has large']);
});

test('a registered process.env throws, and does not give undefined, if a read runs out of memory', () => {
  const read = () => process.env.LARGE;
  expect(outcomesOf(read, ({ register }) => register())).toEqual([
    'ENOMEM from getenv "LARGE", and libc has large',
    'large, and libc has large',
  ]);
});

test('an erasure that runs out of memory says so, and leaves the variable', () => {
  expect(outcomesOf(({ ENV }) => ENV.erase('LARGE'))).toEqual([
    'ENOMEM from unsetenv "LARGE", and libc has large',
    'large, and libc has undefined',
  ]);
});

test('taking a checkpoint throws if it runs out of memory', () => {
  expect(outcomesOf(({ checkpoint }) => typeof checkpoint().restore)).toEqual([
    'ENOMEM from getenv for all variables, and libc has large',
    'function, and libc has large',
  ]);
});

test('restoring a checkpoint changes nothing if it runs out of memory, and can be tried again', () => {
  function saveAndOverwrite({ checkpoint, ENV }) {
    const saved = checkpoint();
    ENV.set('LARGE', 'later');
    return saved;
  }
  function restore({ probe }, saved) {
    try {
      saved.restore();
      return 'restored';
    } catch (error) {
      const meanwhile = probe.getenv('LARGE');
      saved.restore();
      return `${error.code} left ${meanwhile}`;
    }
  }
  const outcomes = outcomesOf(restore, saveAndOverwrite);
  expect(outcomes).toEqual([
    'ENOMEM left later, and libc has large',
    'restored, and libc has large',
  ]);
});
