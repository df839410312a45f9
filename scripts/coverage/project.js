// Makes an instrumented copy of the working tree. The checkout's own builds stay as they are.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const native = require('./native');
const typescript = require('./typescript');

const root = join(__dirname, '../..');

// The copy has links to these folders of the checkout.
const SHARED = ['node_modules', 'tools'];

/**
 * The copy keeps its build/ from the last run, and each file gets the original's time, so that make
 * compiles only what has changed.
 * @param {string} project
 */
function copyWorkingTree(project) {
  fs.mkdirSync(project, { recursive: true });
  for (const name of fs.readdirSync(project)) {
    if (name !== 'build') fs.rmSync(join(project, name), { recursive: true });
  }
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', ':!tools'];
  for (const path of execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0')) {
    if (path === '' || !fs.existsSync(join(root, path))) continue;
    fs.cpSync(join(root, path), join(project, path), { preserveTimestamps: true });
  }
  for (const name of SHARED) fs.symlinkSync(join(root, name), join(project, name));
}

/**
 * Returns what `typescript.report` needs to know of each source file.
 * @param {string} project
 * @param {string} records the folder in which the TypeScript's counts are saved
 */
function buildCountingCopy(project, records) {
  copyWorkingTree(project);
  const files = typescript.instrument(join(project, 'src'), records);
  const env = { ...process.env, ...native.BUILD_SETTINGS };
  execFileSync('npm', ['run', '-s', 'build'], { cwd: project, env, stdio: 'inherit' });
  native.resetCounts(project);

  // Put the plain sources back, as the report shows them and some tests read them.
  fs.cpSync(join(root, 'src'), join(project, 'src'), { recursive: true });
  const buildFixtures = ['node-gyp', 'configure', 'build', '--silent', '--directory=test/fixtures'];
  execFileSync('npm', ['exec', '--no', '--', ...buildFixtures], { cwd: project, stdio: 'inherit' });
  return files;
}

module.exports = { buildCountingCopy };
