const { testNeeding } = require('../support/conditions');
const { LOCALE_CASES } = require('./locale-cases');

for (const [name, check] of Object.entries(LOCALE_CASES)) {
  testNeeding('posixLocale')(name, () => check(process.execPath));
}
