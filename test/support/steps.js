// Runs named steps, each in a process of its own and as many at once as there are cores.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { availableParallelism } = require('node:os');
const { text } = require('node:stream/consumers');
const { withFolder } = require('./folders');

const IN_THIS_PROCESS = '--here';

/** A step fails by throwing; what it returns is printed. */
async function runHere(step) {
  try {
    console.log((await step()) ?? '');
  } catch (error) {
    console.log(error.message);
    process.exitCode = 1;
  }
}

/** Returns whether it passed. Steps can leave each other things in the folder `shared`. */
async function runInChild(name, shared) {
  const start = Date.now();
  const env = { ...process.env, LIBC_ENV_STEPS_FOLDER: shared };
  const child = spawn(process.execPath, [process.argv[1], IN_THIS_PROCESS, name], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  const verdict = `${status === 0 ? 'passed' : 'FAILED'} in ${Math.round((Date.now() - start) / 1000)} s`;
  console.log(`--- ${name}\n${`${output.trim()}\n${verdict}`.trim().replace(/^/gm, '    ')}`);
  return status === 0;
}

/** Runs all steps, or those named on the command line, and ends with a count. */
async function runSteps(steps, atOnce = availableParallelism()) {
  const named = process.argv.slice(2);
  if (named[0] === IN_THIS_PROCESS) return runHere(steps[named[1]]);
  if (!named.every((name) => Object.hasOwn(steps, name))) {
    throw new Error(`Choose from: ${Object.keys(steps).join(' ')}`);
  }
  const waiting = named.length > 0 ? named : Object.keys(steps);
  const counts = { passed: 0, failed: 0 };
  await withFolder((shared) => {
    async function takeSteps() {
      while (waiting.length > 0) {
        const hasPassed = await runInChild(waiting.shift(), shared);
        counts[hasPassed ? 'passed' : 'failed']++;
      }
    }
    return Promise.all(Array.from({ length: atOnce }, takeSteps));
  });
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 ? 1 : 0;
}

/** Exports a file's steps, and runs them if it is the program. */
function defineSteps(module, steps, atOnce) {
  module.exports = steps;
  if (require.main === module) runSteps(steps, atOnce);
}

module.exports = { defineSteps };
