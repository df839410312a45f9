// npm run coverage [-- JEST ARGUMENTS]: reports what the tests do not reach in src/ and native/.
const { spawnSync } = require('node:child_process');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const native = require('./native');
const { buildCountingCopy } = require('./project');
const typescript = require('./typescript');

const output = join(__dirname, '../../coverage');
const project = join(output, 'project');
const records = join(output, 'records');
const typescriptReport = join(output, 'typescript');
const nativeReport = join(output, 'native');

/** @param {string[]} args */
function runJest(args) {
  const projects = args.includes('--selectProjects') ? [] : ['--selectProjects', 'quick'];
  const jest = [require.resolve('jest/bin/jest'), ...args, ...projects, '--no-watchman'];
  const env = { ...process.env, ...native.testSettings(project) };
  return spawnSync(process.execPath, jest, { cwd: project, env, stdio: 'inherit' }).status;
}

// A run that is cut short must not leave an earlier run's reports behind.
for (const folder of [records, typescriptReport, nativeReport]) {
  rmSync(folder, { recursive: true, force: true });
}
const files = buildCountingCopy(project, records);
process.exitCode = runJest(process.argv.slice(2)) ?? 1;
typescript.report(files, typescriptReport);
native.report(project, nativeReport);
console.log('\nOpen coverage/typescript/index.html and coverage/native/index.html.');
