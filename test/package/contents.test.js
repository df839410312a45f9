const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('../support/child');
const { brokenLinks } = require('../support/docs');
const { withFolder } = require('../support/folders');
const { install, npm, tarball } = require('./tarball');

const lint = (...args) => npm(['exec', '--no', '--', ...args, tarball()], { cwd: root });

test('every link in the installed pages leads to a file of the package', () =>
  withFolder((cwd) => {
    install(cwd, tarball(), ['--ignore-scripts']);
    const home = join(cwd, 'node_modules/libc-env');
    expect(brokenLinks(home)).toEqual([]);
    // The control: a missing file is found.
    rmSync(join(home, 'docs/performance.svg'));
    expect(brokenLinks(home)).toEqual(['docs/performance.md ](performance.svg)']);
  }));

test('publint finds no fault in the tarball', () => {
  expect(lint('publint', '--strict')).toContain('All good!');
});

test('attw finds no fault in the types of the tarball', () => {
  expect(lint('attw')).toContain('No problems found');
});
