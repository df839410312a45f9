const { mkdirSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { root, run } = require('../support/child');
const { withFolder } = require('../support/folders');

test("the check before a release rejects a prebuild that needs the system's C++ library", () =>
  withFolder((folder) => {
    const path = join(folder, 'linux-x64/libc-env.glibc.node');
    mkdirSync(dirname(path));
    run('strip', [join(root, 'build/Release/addon.node'), '-o', path]);
    const check = () => run(process.execPath, [join(root, 'scripts/check-prebuilds.js'), path]);
    expect(check).toThrow('needs libstdc++');
  }));
