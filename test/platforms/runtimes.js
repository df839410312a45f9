// The tests that each runtime gets. Every runtime has a test file of its own that calls these, so
// that Jest can spread the runtimes over the cores.
const { join } = require('node:path');
const { fromNpm, npmPath } = require('../../scripts/tools');
const { LOCALE_CASES } = require('../intl/locale-cases');
const { restartCases } = require('../restart/cases');
const { root, run } = require('../support/child');
const { testIf } = require('../support/conditions');
const { scenarioCases, scenarioFiles } = require('../support/scenarios');
const { workerStartCases } = require('../view/starting-workers');
const { checkTwin } = require('../view/threads');
const { workerFlagCases } = require('../view/worker-flags');
const { expectSuiteToPass } = require('./conformance');
const { prebuiltForTests } = require('./prebuilt');

function declareCases(cases) {
  for (const [name, check, reasonToSkip] of cases) {
    if (reasonToSkip) {
      test.skip(`${name} (${reasonToSkip})`, check);
    } else {
      test(name, async () => {
        await check();
      });
    }
  }
}

/** Returns the path of a runtime in tools/, and installs it before the first test. */
function runtimeForTests(path) {
  beforeAll(() => {
    fromNpm(path);
  });
  return npmPath(path);
}

/** The conformance suite and the scenarios on the prebuild, and restarting. Returns the folder. */
function declareCommonTests(commandLine) {
  const cwd = prebuiltForTests('linux-x64-glibc');
  test('the prebuild passes the conformance suite', () => expectSuiteToPass(commandLine, { cwd }));
  for (const file of scenarioFiles()) declareCases(scenarioCases(file, commandLine, cwd));
  describe('restarting:', () => declareCases(restartCases(commandLine)));
  return cwd;
}

function declareTwinTests(runtime) {
  for (const thread of ['main', 'worker']) {
    test(`random operations agree with plain process.env, on the ${thread} thread`, () =>
      checkTwin(thread, [runtime], root));
  }
}

// `workerFlagCases` runs the Node that it is given, which may not be installed while this file
// loads. So the names are those for the Node that runs Jest, and one more test takes the rest.
function declareWorkerFlagTests(node, major) {
  const names = workerFlagCases(process.execPath)
    .map(([name]) => name)
    .filter((name) => !name.includes('node.config.json'));

  for (const name of names) {
    test(name, () => {
      const [, check] = workerFlagCases(node).find(([each]) => each === name);
      return check();
    });
  }

  testIf(major >= 22, 'Node 22')(
    'a worker has the flags from node.config.json that it has without libc-env',
    async () => {
      const rest = workerFlagCases(node).filter(([name]) => !names.includes(name));
      expect(rest).not.toHaveLength(0);
      for (const [, check] of rest) await check();
    },
  );
}

function declareNodeTests(major) {
  describe(`on Node ${major},`, () => {
    const node = runtimeForTests(`node-${major}/bin/node`);
    const cwd = declareCommonTests([node]);

    // The mutex is private to Node, so any version might stop exporting it.
    test("the prebuild uses the same mutex as Node's process.env", () => {
      const addon = join(cwd, 'prebuilds/linux-x64/libc-env.glibc.node');
      const source = 'require(process.argv[1]).usesHostLock ? "shared" : "not shared"';
      expect(run(node, ['-p', source, addon]).stdout).toBe('shared\n');
    });

    declareTwinTests(node);
    describe('starting workers:', () => declareCases(workerStartCases(node)));
    declareWorkerFlagTests(node, major);
    describe('libc-env/locale:', () => {
      declareCases(Object.entries(LOCALE_CASES).map(([name, check]) => [name, () => check(node)]));
    });
  });
}

module.exports = { declareCommonTests, declareNodeTests, declareTwinTests, runtimeForTests };
