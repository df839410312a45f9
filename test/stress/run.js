// npm run stress [-- LIBC...]. STRESS_SECONDS is the time for each of a libc's 248 cells.
const { onGlibc241, onMusl } = require('../platforms/libcs');
const { root } = require('../support/child');
const { defineSteps } = require('../support/steps');
const { stress } = require('./matrix');

// A reader and a writer must each have a core, or they would seldom race.
const AT_ONCE = 1;

const check = (target) => stress(target, { seconds: Number(process.env.STRESS_SECONDS ?? 1) });

defineSteps(
  module,
  {
    host: () => check({ command: process.execPath, cwd: root }),
    'glibc-2.41': () => onGlibc241((target) => check({ ...target, addsSafely: true })),
    musl: () => onMusl(check),
  },
  AT_ONCE,
);
