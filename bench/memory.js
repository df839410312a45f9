// node --expose-gc memory.js STATE SIZE WAY: the C heap that each write of a new value keeps.
const { ENV } = require('libc-env');
const { environmentOf, fixture } = require('./shared');

const [state, size, subject] = [process.argv[2], Number(process.argv[3]), String(process.argv[4])];
const names = Object.keys(environmentOf(size));
const passes = Math.ceil(20_000 / size);

/** @type {Record<string, (value: string) => unknown>} */
const SET_ALL = {
  'process.env': (value) => names.map((name) => (process.env[name] = value)),
  'ENV.set': (value) => names.map((name) => ENV.set(name, value)),
  'ENV.update': (value) => ENV.update(new Map(names.map((name) => [name, value]))),
};

/** @type {{ heapInUse?: () => number }} */
const { heapInUse } = fixture('probe');

/** @param {number} first */
function heapAfterWrites(first) {
  for (let i = first; i < first + passes; i++) SET_ALL[subject]?.(String(i).padStart(20, '0'));
  globalThis.gc?.();
  return Number(heapInUse?.());
}

const before = heapAfterWrites(0);
const value = (heapAfterWrites(passes) - before) / (passes * size);
const row = { operation: 'memory per new value', subject, state, size, value, unit: 'B' };
// Only glibc says how much of its heap is in use.
console.log(JSON.stringify(heapInUse ? [row] : []));
