// npm run test:all [-- STEP...]: the steps of four test commands in one queue, so that no core idles
// at the end of each. Those that take longest come first.
const { defineSteps } = require('./support/steps');

const steps = ['platforms', 'native', 'package', 'runners'].flatMap((group) =>
  Object.entries(require(`./${group}/run`)).map(([name, step]) => [`${group}/${name}`, step]),
);

defineSteps(module, Object.fromEntries(steps));
