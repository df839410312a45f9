// npm run stress [-- MILLIONS_OF_READS]
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

/** Sums `runs` processes of the workload. A crashed one counts with what it had reported. */
function stress(subject, reads, runs) {
  const sum = { runs, crashes: 0, writes: 0, reads: 0, misses: 0, wrongValues: 0 };
  for (let run = 0; run < runs; run++) {
    const args = [join(__dirname, 'workload.js'), subject, String(reads / runs)];
    const child = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity });
    if (child.signal) sum.crashes++;
    else if (child.status !== 0) throw new Error(child.stderr);
    const totals = JSON.parse(child.stdout.trim().split('\n').at(-1) || '{}');
    for (const [key, count] of Object.entries(totals)) sum[key] += count;
  }
  return sum;
}

module.exports = { stress };

if (require.main === module) {
  const reads = Number(process.argv[2] ?? 100) * 1e6;
  const results = {};
  for (const subject of ['libc-env', 'process.env']) {
    console.error(`Stressing ${subject}...`);
    results[subject] = stress(subject, reads, 10);
  }
  console.table(results);
  const { crashes, misses, wrongValues } = results['libc-env'];
  process.exitCode = crashes + misses + wrongValues > 0 ? 1 : 0;
}
