// What `libc-env trace` costs, with ltrace beside it where that is installed. Medians over new processes.
const { execFileSync, spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { environmentOf, median } = require('./shared');

const RUNS = 9;
const root = join(__dirname, '..');

// It prints the nanoseconds of one read, in the best of its rounds.
const HOT_READ = `
  const { env } = process;
  const hit = require('./bench/shared').rotation(100);
  let best = Infinity;
  for (const end = performance.now() + 300; performance.now() < end; ) {
    const start = performance.now();
    for (let i = 0; i < 1000; i++) env[hit(i)];
    best = Math.min(best, (performance.now() - start) * 1000);
  }
  console.log(best);`;

/** @returns {import('./shared').Row[]} */
function tracingRows() {
  if (process.platform !== 'linux') return [];
  const ltrace = spawnSync('sh', ['-c', 'command -v ltrace'], { encoding: 'utf8' }).stdout.trim();
  const traced = [process.execPath, join(root, 'dist/command.js'), 'trace'];
  /** @type {Record<string, string[]>} */
  const prefixes = {
    untraced: [],
    traced,
    ...(ltrace && { ltrace: [ltrace, '-f', '-o', '/dev/null', '-e', 'getenv+secure_getenv'] }),
  };

  /** @param {string[]} words */
  function printed([command = '', ...args]) {
    return Number(
      execFileSync(command, args, { cwd: root, env: environmentOf(100), stdio: 'pipe' }),
    );
  }
  /** @param {string[]} words */
  function wallTime(words) {
    const start = performance.now();
    printed(words);
    return (performance.now() - start) * 1e6;
  }

  /** @typedef {[operation: string, subject: string, measure: () => number]} Subject */
  /** @type {Subject[]} */
  const subjects = [['the command', 'its own start', () => wallTime([...traced, '/bin/true'])]];
  for (const [subject, prefix] of Object.entries(prefixes)) {
    subjects.push(
      ['a hot read', subject, () => printed([...prefix, process.execPath, '-e', HOT_READ])],
      [
        'the example',
        subject,
        () => wallTime([...prefix, process.execPath, 'examples/late/app.mjs']),
      ],
    );
  }
  // In turns, so that a slow spell meets all.
  const rounds = Array.from({ length: RUNS }, () => subjects.map(([, , measure]) => measure()));
  return subjects.map(([operation, subject], index) => {
    const value = median(rounds.map((round) => Number(round[index])));
    return { operation, subject, value, unit: 'ns' };
  });
}

module.exports = { tracingRows };
