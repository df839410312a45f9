const fs = require('node:fs');
const { dirname, isAbsolute, join, relative } = require('node:path');
const { zig } = require('../../scripts/tools');
const { shellEnv } = require('../platforms/shell-env');
const { root } = require('../support/child');
const { withFolder } = require('../support/folders');
const { copyWorkingTree, filesOf, npm, PACKED_PREBUILDS } = require('./tarball');

/** Gives the clone the zig in tools/, but not the prebuilds cached there, so that it has to build. */
function linkInstalledZig(clone) {
  if (!isAbsolute(zig())) return;
  const prefix = dirname(dirname(zig()));
  fs.mkdirSync(join(clone, 'tools/build'));
  fs.symlinkSync(prefix, join(clone, relative(root, prefix)));
}

// prebuildify always starts node-gyp through a shell on Windows, and elsewhere if PREBUILD_SHELL is set.
test("npm pack builds through a shell when the clone's path has a space", () =>
  withFolder((folder) => {
    const clone = copyWorkingTree(join(folder, 'my projects/libc-env'));
    fs.cpSync(join(__dirname, 'fixtures/quick-build'), clone, { recursive: true });
    fs.symlinkSync(join(root, 'node_modules'), join(clone, 'node_modules'));
    linkInstalledZig(clone);

    npm(['pack'], { cwd: clone, env: shellEnv({ PREBUILD_SHELL: '/bin/sh' }) });

    const packed = fs.readdirSync(clone).find((name) => name.endsWith('.tgz'));
    const files = filesOf(join(clone, packed));
    expect(files.filter((path) => path.startsWith('prebuilds/'))).toEqual(PACKED_PREBUILDS);
  }));
