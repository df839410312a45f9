const { Bench } = require('tinybench');

/** @typedef {{ run: (turn: number) => unknown, prepare?: () => unknown }} Subject */

const ROUNDS = 12;
const ROUND_MS = 10;
const BATCH_MS = 0.2;

/**
 * A loop of its own for each subject: in a shared one, V8 could not inline the call.
 * @param {Subject['run']} run
 * @returns {(count: number) => unknown}
 */
function loopOver(run) {
  const body = `return (count) => { let last; for (let i = 0; i < count; i++) last = run(i); return last; }`;
  return new Function('run', `${body} // ${Math.random()}`)(run);
}

/**
 * Enough calls at a time to drown the clock's own cost, and to pass each of the rotating names.
 * @param {(count: number) => unknown} loop
 */
function batchSize(loop) {
  const start = performance.now();
  let calls = 0;
  do {
    loop(8);
    calls += 8;
  } while (performance.now() - start < 2 * ROUND_MS);
  return 8 * Math.ceil((calls * BATCH_MS) / (performance.now() - start) / 8);
}

/**
 * The nanoseconds of one call, by subject. Subjects take turns in short rounds, and each gets the
 * median of its best round: a shared machine's speed can halve from one second to the next.
 * @param {Record<string, Subject>} subjects
 * @param {boolean} batched false for calls that are slow, or need preparing each time
 */
function time(subjects, batched) {
  const tasks = Object.entries(subjects).map(([name, { run, prepare }]) => {
    const loop = loopOver(run);
    /** @type {number[]} */
    const medians = [];
    return { name, loop, prepare, count: batched ? batchSize(loop) : 1, medians };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, loop, prepare, count, medians } of tasks) {
      // Preparing is not timed, so a time limit alone would let it run for long.
      const limits = prepare ? { time: 0, iterations: 3 } : { time: ROUND_MS, iterations: 1 };
      const bench = new Bench({ ...limits, warmup: false, throws: true });
      bench.add(name, () => void loop(count), { async: false, beforeEach: () => void prepare?.() });
      const result = bench.runSync()[0]?.result;
      if (result?.state !== 'completed') throw new Error(`${name} was not measured`);
      medians.push((result.latency.p50 * 1e6) / count);
    }
  }
  return tasks.map(({ name, medians }) => ({ subject: name, value: Math.min(...medians) }));
}

module.exports = { time };
