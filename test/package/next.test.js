const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { withFolder } = require('../support/folders');
const { configWith, runTool } = require('./bundlers');
const { install, tarball } = require('./tarball');

// Next.js's bundler follows no link out of the project, so its packages are copied.
function addNext(cwd) {
  const modules = fromNpm('.', 'users');
  for (const name of fs.readdirSync(modules).filter((each) => !each.startsWith('.'))) {
    fs.cpSync(join(modules, name), join(cwd, 'node_modules', name), { recursive: true });
  }
}

test('a route of Next.js passes a variable from ENV to its child process', () =>
  withFolder((cwd) => {
    install(cwd, tarball(), ['--ignore-scripts']);
    addNext(cwd);
    fs.cpSync(join(__dirname, 'fixtures/next/route.mjs'), join(cwd, 'app/look/route.js'));
    fs.cpSync(join(__dirname, 'fixtures/next/next.config.js'), join(cwd, 'next.config.js'));
    configWith(cwd, 'next.config.js', "serverExternalPackages: ['libc-env']");

    runTool(cwd, [process.execPath, 'node_modules/next/dist/bin/next', 'build']);
    expect(fs.readFileSync(join(cwd, '.next/server/app/look.body'), 'utf8')).toBe('seen\n');
  }));
