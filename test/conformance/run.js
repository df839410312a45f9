// Runs the suite with no test framework.
const { cases } = require('./index');

async function main() {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { name, run, skip } of cases()) {
    try {
      if (!skip) await run();
      counts[skip ? 'skipped' : 'passed']++;
      if (skip) console.log(`skipped ${name}: ${skip}`);
    } catch (error) {
      counts.failed++;
      console.log(`FAILED ${name}\n${error.stack}`);
    }
  }
  console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
  process.exitCode = counts.failed > 0 ? 1 : 0;
}

if (require.main === module) main();
