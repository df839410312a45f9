// The binary that the package loads: a local build if there is one, and otherwise a prebuild.
const { readdirSync } = require('node:fs');
const { dirname, join, relative } = require('node:path');
const findAddon = require('node-gyp-build');
const { root } = require('./child');

/** Relative to the package's root, as `copyPackage` takes it. */
const addonPath = relative(root, findAddon.path(root));

/** The tracer lies beside the addon, as tracer.so or, in a prebuild, with the libc in its name. */
function findTracerPath() {
  const folder = dirname(addonPath);
  const name = readdirSync(join(root, folder)).find((each) => /^tracer(\.glibc)?\.so$/.test(each));
  return join(folder, name);
}

module.exports = {
  addonPath,
  findTracerPath,
  get addon() {
    return findAddon(root);
  },
};
