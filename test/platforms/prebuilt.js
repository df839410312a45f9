const { join } = require('node:path');
const { exclusively } = require('../../scripts/exclusively');
const { root, run, SLOW } = require('../support/child');
const { copyPackage, copySuite, withFolder, writeFile } = require('../support/folders');
const { folderForTests } = require('./shared-folder');

const PREBUILDS = {
  'linux-x64-glibc': 'linux-x64/libc-env.glibc.node',
  'linux-arm64-glibc': 'linux-arm64/libc-env.glibc.node',
  'linux-x64-musl': 'linux-x64/libc-env.musl.node',
  'linux-arm64-musl': 'linux-arm64/libc-env.musl.node',
  'win32-x64': 'win32-x64/libc-env.node',
};

function filesOf(target) {
  const addon = PREBUILDS[target];
  return target.startsWith('linux')
    ? [addon, addon.replace(/libc-env(.*)node/, 'tracer$1so')]
    : [addon];
}

/** Builds and checks a prebuild, unless that has been done. Calls `fn` while no other test does so. */
function usePrebuild(target, fn) {
  return exclusively(`prebuild-${target}`, () => {
    const env = { ...process.env, CFLAGS: '-Werror', CXXFLAGS: '-Werror' };
    // Through npm, which passes its settings on to node-gyp, such as where Node's headers are.
    run('npm', ['run', 'prebuilds', '--', target], { cwd: root, env, ...SLOW });
    run(process.execPath, [join(root, 'scripts/check-prebuilds.js'), ...filesOf(target)]);
    return fn(join('prebuilds', PREBUILDS[target]));
  });
}

/** Fills `folder` with the suite and a package that holds only prebuilds, for the loader to pick from. */
function copyPrebuilt(target, folder) {
  copySuite(folder);
  for (const other of Object.values(PREBUILDS))
    writeFile(join(folder, 'prebuilds', other), 'for another system');
  usePrebuild(target, () =>
    copyPackage(folder, ...filesOf(target).map((path) => join('prebuilds', path))),
  );
  return folder;
}

/** Calls `fn` with a folder that `copyPrebuilt` has filled. */
function withPrebuilt(target, fn) {
  return withFolder((folder) => fn(copyPrebuilt(target, folder)));
}

/** Returns the path of such a folder, which the tests of the current file or block share. */
function prebuiltForTests(target) {
  return folderForTests((folder) => copyPrebuilt(target, folder));
}

module.exports = { prebuiltForTests, usePrebuild, withPrebuilt };
