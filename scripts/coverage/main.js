// npm run coverage [-- JEST ARGUMENTS]: reports what the tests do not reach in src/ and native/.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const native = require('./native');
const { buildCountingCopy } = require('./project');
const typescript = require('./typescript');

const output = join(__dirname, '../../coverage');
const project = join(output, 'project');

/** @param {string[]} args */
function runJest(args) {
  const projects = args.includes('--selectProjects') ? [] : ['--selectProjects', 'quick'];
  const jest = [require.resolve('jest/bin/jest'), ...args, ...projects, '--no-watchman'];
  const env = { ...process.env, ...native.testSettings(project) };
  return spawnSync(process.execPath, jest, { cwd: project, env, stdio: 'inherit' }).status;
}

const files = buildCountingCopy(project, join(output, 'records'));
process.exitCode = runJest(process.argv.slice(2)) ?? 1;
typescript.report(files, join(output, 'typescript'));
native.report(project, join(output, 'native'));
console.log('\nOpen coverage/typescript/index.html and coverage/native/index.html.');
