// node jest.js: times what a test file does with process.env, in Jest's own environment and in
// libc-env/jest. Both environments are made as Jest makes them, but in one process, so that they can
// take turns.
const assert = require('node:assert');
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');
const { fixture, JEST_OPERATIONS, JEST_SUBJECTS, rotation } = require('./shared');
const { time } = require('./timing');

const hit = rotation(Object.keys(process.env).length);

// As source text, because `process` must be the sandbox's global, as it is in a test file.
const SOURCES = {
  read: '(turn) => process.env[hit(turn)]',
  // Three values over eight names, so that each write changes something.
  write: '(turn) => (process.env[hit(turn)] = VALUES[writes++ % 3])',
  copy: '() => ({ ...process.env })',
};
const PRELUDE = "const VALUES = ['first', 'second', 'third']; let writes = 0;";

/** @param {typeof TestEnvironment} Environment */
async function startSandbox(Environment) {
  const config = { globalConfig: {}, projectConfig: { testEnvironmentOptions: {} } };
  const environment = new Environment(/** @type {never} */ (config), /** @type {never} */ ({}));
  await environment.setup();
  const parsingContext = environment.getVmContext() ?? undefined;
  /** @type {(source: string) => (turn: number) => unknown} */
  const compile = (source) =>
    vm.compileFunction(`${PRELUDE} return ${source};`, ['hit'], { parsingContext })(hit);
  return compile;
}

async function main() {
  const inPlain = await startSandbox(TestEnvironment);
  const inReal = await startSandbox(require('libc-env/jest').default);

  inReal(SOURCES.write)(0);
  assert.strictEqual(fixture('probe').getenv(hit(0)), 'first');

  const rows = Object.entries(SOURCES).flatMap(([name, source]) => {
    const subjects = {
      [JEST_SUBJECTS.control]: { run: inPlain(source) },
      [JEST_SUBJECTS.ours]: { run: inReal(source) },
    };
    const operation = JEST_OPERATIONS[/** @type {keyof typeof SOURCES} */ (name)];
    return time(subjects, true).map((figure) => ({ operation, ...figure, unit: 'ns' }));
  });
  console.log(JSON.stringify(rows));
}

void main();
