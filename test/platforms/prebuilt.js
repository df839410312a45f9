const { join } = require('node:path');
const { root, run, SLOW } = require('../support/child');
const { copyPackage, copySuite, withFolder } = require('../support/folders');

const PREBUILDS = {
  'linux-x64-glibc': 'linux-x64/libc-env.glibc.node',
  'linux-arm64-glibc': 'linux-arm64/libc-env.glibc.node',
  'linux-x64-musl': 'linux-x64/libc-env.musl.node',
  'linux-arm64-musl': 'linux-arm64/libc-env.musl.node',
  'win32-x64': 'win32-x64/libc-env.node',
};

const built = new Set();

/** Builds and checks a prebuild, once. Returns its path. */
function prebuild(target) {
  if (!built.has(target)) {
    const env = { ...process.env, CXXFLAGS: '-Werror' };
    run(process.execPath, [join(root, 'scripts/prebuilds.js'), target], { ...SLOW, env });
    run(process.execPath, [join(root, 'scripts/check-prebuilds.js'), PREBUILDS[target]]);
    built.add(target);
  }
  return join(root, 'prebuilds', PREBUILDS[target]);
}

/** Calls `fn` with the suite and a package that holds only prebuilds, for the loader to pick from. */
function withPrebuilt(target, fn) {
  prebuild(target);
  return withFolder((folder) => fn(copyPackage(copySuite(folder), 'prebuilds')));
}

module.exports = { prebuild, withPrebuilt };
