// Plays every file of scenarios on this Node. test/platforms plays them on the other runtimes.
const { relative } = require('node:path');
const { testOnPosix } = require('./support/conditions');
const { scenarioCases, scenarioFiles } = require('./support/scenarios');

for (const file of scenarioFiles()) {
  describe(relative(__dirname, file), () => {
    for (const [sentence, check] of scenarioCases(file)) testOnPosix(sentence, check);
  });
}
