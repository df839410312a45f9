// Pools and workers on the runtimes that are not an official binary of Node, guarded or not.
const { fromNpm, nodeWithSharedLibrary } = require('../../scripts/tools');
const { run } = require('../support/child');
const { CASES_FOR_ANY_RUNTIME, CASES_FOR_GUARD, WORKER_CASES } = require('../threads/guard-cases');
const { declareGuardCases, installsGuard } = require('./guard');
const { prebuiltForTests } = require('./prebuilt');

const packageFolder = prebuiltForTests('linux-x64-glibc');

describe('on a Node that is linked against a shared libnode,', () => {
  const runtime = () => [nodeWithSharedLibrary()];

  test("the prebuild guards Node's copying of the environment", () => {
    expect(run('ldd', runtime()).stdout).toContain('libnode.so');
    expect(installsGuard(runtime(), packageFolder)).toBe(true);
  });

  declareGuardCases({ ...CASES_FOR_GUARD, ...CASES_FOR_ANY_RUNTIME }, runtime, packageFolder);
});

describe.each([
  ['Bun', () => [fromNpm('@oven/bun-linux-x64/bin/bun')]],
  ['Deno', () => [fromNpm('@deno/linux-x64-glibc/deno'), 'run', '--allow-all']],
])('on %s,', (_, runtime) => {
  test("the prebuild installs no guard, as the runtime has none of Node's symbols", () => {
    expect(installsGuard(runtime(), packageFolder)).toBe(false);
  });

  declareGuardCases({ ...WORKER_CASES, ...CASES_FOR_ANY_RUNTIME }, runtime, packageFolder);
});
