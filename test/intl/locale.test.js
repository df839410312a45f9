const { LOCALE_CASES } = require('./locale-cases');
const { testOnPosix } = require('../support/conditions');

for (const [name, check] of Object.entries(LOCALE_CASES))
  testOnPosix(name, () => check(process.execPath));
