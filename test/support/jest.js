const { join } = require('node:path');
const { root, run } = require('./child');
const { withProject } = require('./folders');

/** Runs Jest in one process on these files, and returns its report. Rejects if a test fails. */
function runJest(files, config, env = process.env) {
  const settings = `module.exports = ${JSON.stringify(config)};`;
  return withProject({ 'jest.config.js': settings, ...files }, (cwd) => {
    const args = [join(root, 'node_modules/jest/bin/jest.js'), '--runInBand', '--no-colors'];
    return run(process.execPath, args, { cwd, env }).stderr;
  });
}

module.exports = { runJest };
