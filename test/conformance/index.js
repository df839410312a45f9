// One suite for every runtime and OS. It needs nothing but node:assert and the probe.
const { ENV } = require('libc-env');
const { reasonToSkip } = require('../support/abilities');

const isWindows = process.platform === 'win32';

// The view comes last, as registering cannot be undone.
const PARTS =
  'members properties libc errors scopes paths threads timezone checkpoint restart windows view'.split(
    ' ',
  );

/** `[{ name, run, skip }]`, where `skip` is a reason. Each case puts the environment back. */
function cases() {
  const found = [];
  for (const part of PARTS) {
    const add = (skip) => (name, body) => {
      async function run() {
        const saved = ENV.toObject();
        try {
          await body();
        } finally {
          ENV.replace(saved);
        }
      }
      found.push({ name, run, skip });
    };
    const test = add(undefined);
    test.unless = (condition, reason) => add(condition ? reason : undefined);
    test.needing = (...abilities) => add(reasonToSkip(abilities));
    test.posix = test.needing('environ');
    test.windows = test.needing('windowsRuntimes');
    test.spawning = test.unless(ENV.has('LIBC_ENV_TEST_QEMU'), 'qemu cannot spawn its own guest');
    require(`./${part}`)(test, { isWindows });
  }
  return found;
}

/** Hands the suite to a test function like Jest's or Vitest's. */
function declare(test) {
  for (const { name, run, skip } of cases()) {
    if (skip) test.skip(`${name} (${skip})`, run);
    else test(name, run);
  }
}

module.exports = { cases, declare };
