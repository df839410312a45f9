// All that `npm test` runs, on a MinGW build and with the dependencies for Windows.
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { mingw } = require('../../scripts/tools');
const { reasonFor } = require('../support/abilities');
const { root, run, SLOW } = require('../support/child');
const { copyPackage } = require('../support/folders');
const { usePrebuild } = require('./prebuilt');
const { copyQuickSuite, declareQuickSuite } = require('./quick-suite');
const { folderForTests } = require('./shared-folder');
const { runUnderWine, wineForTests } = require('./wine');

const MISSING = [
  ...['safeWrites', 'startingEnvironment', 'tracing'],
  ...['environ', 'glibc', 'heapStatistics', 'posixLocale', 'workerTimeZone'],
  ...['proc', 'posixShell', 'bash', 'links', 'symbolicLinks', 'root', 'mountNamespace'],
];

const REASONS_TO_SKIP = [
  ...MISSING.map(reasonFor),
  // The programs that tests of tracing run.
  ...['gcc', 'git', 'npm'].map((program) => `needs ${program}`),
  'needs glibc on x64',
  "needs the guard of Node's copying",
  "Jest's own copy loses them",
];

function installForWindows(folder) {
  copyQuickSuite(folder);
  usePrebuild('win32-x64', (path) =>
    cpSync(join(root, path), join(folder, 'build/Release/addon.node')),
  );
  copyPackage(folder, 'package-lock.json');
  const flags = ['--os=win32', '--cpu=x64', '--ignore-scripts', '--no-bin-links'];
  run('npm', ['ci', '--prefer-offline', ...flags], { cwd: folder, ...SLOW });
}

function addLibraryThatJestNeeds(folder) {
  const source = join(root, 'test/fixtures/bcryptprimitives.c');
  const library = join(folder, 'prefix/drive_c/windows/system32/bcryptprimitives.dll');
  run(mingw('gcc-posix'), ['-shared', source, '-o', library]);
}

describe('under Wine,', () => {
  const cwd = folderForTests(installForWindows);
  wineForTests(cwd);
  beforeAll(() => addLibraryThatJestNeeds(cwd));

  const runNode = (args) => runUnderWine(cwd, ['node.exe', ...args]);
  declareQuickSuite({ cwd, runNode, reasonsToSkip: REASONS_TO_SKIP, whollySkipped: ['intl'] });
});
