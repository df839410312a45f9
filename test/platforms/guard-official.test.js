// The guard of Node's copying, on each official binary that it is meant for.
const { fromNpm } = require('../../scripts/tools');
const { CASES_FOR_ANY_RUNTIME, CASES_FOR_GUARD } = require('../threads/guard-cases');
const { declareGuardCases, installsGuard } = require('./guard');
const { prebuiltForTests } = require('./prebuilt');

const packageFolder = prebuiltForTests('linux-x64-glibc');

describe.each([20, 22, 24, 26])('on Node %d,', (major) => {
  const runtime = () => [fromNpm(`node-${major}/bin/node`)];

  test("the prebuild guards Node's copying of the environment", () => {
    expect(installsGuard(runtime(), packageFolder)).toBe(true);
  });

  declareGuardCases({ ...CASES_FOR_GUARD, ...CASES_FOR_ANY_RUNTIME }, runtime, packageFolder);
});
