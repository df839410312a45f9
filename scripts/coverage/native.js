// Measures native/ with GCC's gcov, and reports with gcovr.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { fromDebian } = require('../tools');
const { startCountFile } = require('./count-file');

const COMPILER_FLAGS = [
  '--coverage',
  // -O0 would make some tests time out, and higher levels would merge branches.
  '-Og',
  // Without this, threads would lose each other's counts.
  '-fprofile-update=atomic',
  // The standard library's templates are not ours to measure.
  '-fprofile-exclude-files=/include/',
];

/** The variables with which node-gyp makes a build that counts. */
const BUILD_SETTINGS = {
  CFLAGS: COMPILER_FLAGS.join(' '),
  CXXFLAGS: COMPILER_FLAGS.join(' '),
  LDFLAGS: '--coverage',
};

/**
 * The variable with which test/native/program.js makes programs that count.
 * @param {string} project
 */
const testSettings = (project) => ({ LIBC_ENV_COVERAGE: join(project, 'build/programs') });

/**
 * Forgets earlier runs. GCC makes a .gcno file for each object, and its counts go into a .gcda file.
 * @param {string} project
 */
function resetCounts(project) {
  fs.rmSync(testSettings(project).LIBC_ENV_COVERAGE, { recursive: true, force: true });
  const build = join(project, 'build');
  for (const path of fs.readdirSync(build, { recursive: true, encoding: 'utf8' })) {
    if (path.endsWith('.gcno')) startCountFile(join(build, path.replace(/gcno$/, 'gcda')));
  }
}

/**
 * Prints the lines that no test reached, and writes HTML and JSON, with branches, to `folder`.
 * @param {string} project
 * @param {string} folder
 */
function report(project, folder) {
  fs.mkdirSync(folder, { recursive: true });
  const args = [
    ...['--filter', 'native/', '--object-directory', 'build'],
    // The compiler adds branches of its own, as to every call that may throw.
    ...['--exclude-throw-branches', '--exclude-unreachable-branches'],
    ...['--html-details', join(folder, 'index.html'), '--json', join(folder, 'coverage.json')],
    ...['--txt', '-', '--print-summary', 'build'],
  ];
  execFileSync(fromDebian('gcovr', 'gcovr'), args, { cwd: project, stdio: 'inherit' });
}

module.exports = { BUILD_SETTINGS, COMPILER_FLAGS, report, resetCounts, testSettings };
