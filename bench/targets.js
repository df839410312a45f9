// What we hold ourselves to. Each compares figures from one run.
const { valueOf } = require('./shared');

/** @param {import('./shared').Row[]} rows */
function judge(rows) {
  /** @type {import('./shared').Verdict[]} */
  const verdicts = [];
  /** @type {(target: string, value: number, sign: '>=' | '<=', bound: number, unit?: string) => void} */
  const add = (target, value, sign, bound, unit = 'x') => {
    const met = sign === '>=' ? value >= bound : value <= bound;
    const [wanted, measured] = [`${sign} ${bound}${unit}`, `${value.toFixed(2)}${unit}`];
    verdicts.push({ target, wanted, measured, met });
  };
  /** @type {(operation: string, subject: string, size?: number) => number} */
  const at = (operation, subject, size = 100) => valueOf(rows, operation, subject, size);
  /** @type {(operation: string, subject: string, floor: number, rival?: string) => void} */
  const faster = (operation, subject, floor, rival = 'process.env') => {
    const ratio = at(operation, rival) / at(operation, subject);
    add(`${operation}: ${subject} against ${rival}`, ratio, '>=', floor);
  };
  /** @type {(operation: string, subject: string, size: number, ceiling: number) => void} */
  const grows = (operation, subject, size, ceiling) => {
    const ratio = at(operation, subject, size * 10) / at(operation, subject, size);
    add(`${operation}: ${subject}, ${size * 10} variables over ${size}`, ratio, '<=', ceiling);
  };

  faster('hit', 'getenv', 5);
  faster('hit', 'getenv', 1, 'koffi getenv');
  for (const subject of ['ENV.get', 'ENV[name]', 'registered view']) faster('hit', subject, 3);
  for (const subject of ['getenv', 'ENV[name]']) faster('miss', subject, 2);
  faster('copy', 'ENV.toObject', 50);
  faster('write, then copy', 'ENV.toObject', 5);
  faster('overwrite', 'ENV.set', 0.8);
  grows('hit', 'getenv', 100, 1.5);
  // Linear is 10 and quadratic 100; the processor's caches add a little.
  grows('copy', 'ENV.toObject', 1000, 20);
  grows('write, then copy', 'ENV.toObject', 1000, 20);
  grows('update all', 'ENV.update', 1000, 20);
  grows('replace all', 'ENV.replace', 1000, 20);
  grows('clear', 'ENV.clear', 1000, 20);
  const memory = 'memory per new value';
  // It is measured only on glibc.
  const hasMemory = rows.some((row) => row.operation === memory);
  for (const subject of hasMemory ? ['ENV.set', 'ENV.update'] : []) {
    const ratio = at(memory, subject) / at(memory, 'process.env');
    add(`${memory}: ${subject} over process.env`, ratio, '<=', 1.5);
  }
  const load = (at('load', 'libc-env') - at('load', 'an empty package')) / 1e6;
  add('load: more than an empty package', load, '<=', 5, ' ms');
  return verdicts;
}

module.exports = { judge };
