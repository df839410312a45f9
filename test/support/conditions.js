// Declares Jest tests that may be skipped. The name of a skipped test ends with the reason.
const { reasonToSkip } = require('./abilities');

function testUnless(reason) {
  if (!reason) return test;
  const skipping = (skip) => (name, fn) => skip(`${name} (${reason})`, fn);
  return Object.assign(skipping(test.skip), { each: (table) => skipping(test.skip.each(table)) });
}

/** Jest's `test` if the condition holds; else one that skips, and says what it needs. */
const testIf = (condition, need) => testUnless(!condition && `needs ${need}`);

/** Jest's `test` if all these abilities of abilities.js are there; else one that skips. */
const testNeeding = (...abilities) => testUnless(reasonToSkip(abilities));

/** Declares a test for each `[name, check, reasonToSkip]`. */
function declareCases(cases) {
  for (const [name, check, reason] of cases) testUnless(reason)(name, check);
}

module.exports = { declareCases, testIf, testNeeding };
