const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('../support/child');
const { brokenLinks } = require('../support/docs');
const { withFolder } = require('../support/folders');
const { filesOf, install, npm, PACKED_PREBUILDS, tarball } = require('./tarball');

const lint = (...args) => npm(['exec', '--no', '--', ...args, tarball()], { cwd: root });

test('the tarball has one addon and one tracer for this machine', () => {
  const prebuilds = filesOf(tarball()).filter((path) => path.startsWith('prebuilds/'));
  expect(prebuilds).toEqual(PACKED_PREBUILDS);
});

test('the tarball has the code, the sources and the docs, and no tests or tools', () => {
  const topLevel = new Set(filesOf(tarball()).map((path) => path.split('/')[0]));
  expect([...topLevel]).toEqual([
    'CONTRIBUTING.md',
    'LICENSE',
    'README.md',
    'binding.gyp',
    'dist',
    'docs',
    'examples',
    'native',
    'package.json',
    'prebuilds',
  ]);
});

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
