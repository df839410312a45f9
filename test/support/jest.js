const { join } = require('node:path');
const { root, run } = require('./child');
const { linkPackage, withProject } = require('./folders');

/** Gives a project the environments of the Jest in this node_modules. */
function linkJest(project, modules) {
  for (const name of ['jest-environment-node', 'jest-environment-jsdom']) {
    linkPackage(project, name, modules);
  }
}

/** Runs Jest in one process on these files, and returns its report. Rejects if a test fails. */
function runJest(files, config, env = process.env) {
  const settings = `module.exports = ${JSON.stringify(config)};`;
  return withProject({ 'jest.config.js': settings, ...files }, (cwd) => {
    linkJest(cwd, join(root, 'node_modules'));
    const args = [join(root, 'node_modules/jest/bin/jest.js'), '--runInBand', '--no-colors'];
    return run(process.execPath, args, { cwd, env }).stderr;
  });
}

module.exports = { linkJest, runJest };
