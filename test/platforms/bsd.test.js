// The back end of macOS and the BSDs, built as an addon for Linux. Like those systems, the tests
// then have no /proc and no record of the starting environment. The libc is still Linux's.
const { symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { reasonFor, WITHOUT_PROC } = require('../support/abilities');
const { root, run, SLOW } = require('../support/child');
const { copyPackage } = require('../support/folders');
const { copyQuickSuite, declareQuickSuite } = require('./quick-suite');
const { folderForTests } = require('./shared-folder');
const { shellEnv } = require('./shell-env');

const MISSING = [
  ...['safeWrites', 'startingEnvironment', 'tracing'],
  ...['proc', 'devFd', 'memoryUsage'],
  ...['windowsRuntimes', 'hiddenIcu'],
];

function buildForBsd(folder) {
  copyQuickSuite(folder);
  copyPackage(folder, 'binding.gyp', 'native');
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  // Through npm, which passes its settings on to node-gyp, such as where Node's headers are.
  const args = ['exec', '--no', '--', 'node-gyp', 'configure', 'build', '--jobs', 'max'];
  const env = shellEnv({ GYP_DEFINES: 'target_os=bsd', CXXFLAGS: '-Werror' });
  run('npm', args, { cwd: folder, env, ...SLOW });
}

describe('on the back end of macOS and the BSDs,', () => {
  const cwd = folderForTests(buildForBsd);

  function runNode(args) {
    const [command, ...rest] = [...WITHOUT_PROC, process.execPath, ...args];
    return run(command, rest, { cwd, env: shellEnv(), ...SLOW }).stdout;
  }

  test('the tests find no safe writes, no record of the start, no tracing and no /proc', () => {
    const source = `process.argv.slice(1).filter(require('./test/support/abilities').has).join()`;
    expect(runNode(['-p', source, 'environ', ...MISSING])).toBe('environ\n');
  });

  declareQuickSuite({ cwd, runNode, reasonsToSkip: MISSING.map(reasonFor) });
});
