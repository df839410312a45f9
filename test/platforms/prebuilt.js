const { join } = require('node:path');
const { exclusively } = require('../../scripts/exclusively');
const { root, run, SLOW } = require('../support/child');
const { copyPackage, copySuite, withFolder, writeFile } = require('../support/folders');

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

/** Builds and checks a prebuild, unless that has been done. Calls `fn` while no other step does so. */
function usePrebuild(target, fn) {
  return exclusively(`prebuild-${target}`, () => {
    const env = { ...process.env, CFLAGS: '-Werror', CXXFLAGS: '-Werror' };
    run(process.execPath, [join(root, 'scripts/prebuilds.js'), target], { ...SLOW, env });
    run(process.execPath, [join(root, 'scripts/check-prebuilds.js'), ...filesOf(target)]);
    return fn(join('prebuilds', PREBUILDS[target]));
  });
}

/** Calls `fn` with the suite and a package that holds only prebuilds, for the loader to pick from. */
function withPrebuilt(target, fn) {
  return withFolder((folder) => {
    copySuite(folder);
    for (const other of Object.values(PREBUILDS))
      writeFile(join(folder, 'prebuilds', other), 'for another system');
    usePrebuild(target, () =>
      copyPackage(folder, ...filesOf(target).map((path) => join('prebuilds', path))),
    );
    return fn(folder);
  });
}

module.exports = { usePrebuild, withPrebuilt };
