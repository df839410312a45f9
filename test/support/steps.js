/**
 * Runs named steps, or those named on the command line, and ends with a count. A step fails by
 * throwing; what it returns is printed.
 */
async function runSteps(steps) {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(steps);
  let failed = 0;
  for (const name of wanted) {
    const start = Date.now();
    console.log(`--- ${name}`);
    try {
      if (!Object.hasOwn(steps, name))
        throw new Error(`Choose from: ${Object.keys(steps).join(' ')}`);
      const output = await steps[name]();
      if (output) console.log(output.trim().replace(/^/gm, '    '));
      console.log(`    passed in ${Math.round((Date.now() - start) / 1000)} s`);
    } catch (error) {
      failed++;
      console.log(`    FAILED: ${error.message}`);
    }
  }
  console.log(`${wanted.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

module.exports = { runSteps };
