// node --expose-gc memory.js SIZE WAY: the C heap that each write of a new value keeps.
const { ENV } = require('libc-env');
const { fixture, rotation } = require('./shared');

const WRITES = 10_000;
const [size, subject] = [Number(process.argv[2]), String(process.argv[3])];
const name = rotation(size)(0);

/** @type {Record<string, (value: string) => unknown>} */
const WAYS = {
  'process.env': (value) => (process.env[name] = value),
  'ENV.set': (value) => ENV.set(name, value),
  // Two names, so that it is a bulk write; and few, as each one passes over the whole environment.
  'ENV.update': (value) => ENV.update({ [name]: value, ABSENT: undefined }),
};
const count = subject === 'ENV.update' ? Math.min(WRITES, 2e6 / size) : WRITES;

/** @type {{ heapInUse?: () => number }} */
const { heapInUse } = fixture('probe');

/** @param {number} first */
function heapAfterWrites(first) {
  for (let i = first; i < first + count; i++) WAYS[subject]?.(String(i).padStart(20, '0'));
  globalThis.gc?.();
  return Number(heapInUse?.());
}

const before = heapAfterWrites(0);
const value = (heapAfterWrites(count) - before) / count;
// Only glibc says how much of its heap is in use.
const rows = heapInUse ? [{ operation: 'memory per new value', subject, size, value, unit: 'B' }] : [];
console.log(JSON.stringify(rows));
