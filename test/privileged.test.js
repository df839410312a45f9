const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { inChild, root, run } = require('./support/child');
const { testIf, testOnLinux } = require('./support/conditions');
const { withFolder, writeFile } = require('./support/folders');

const NOBODY = 65534;
const isRoot = process.platform === 'linux' && process.getuid() === 0;
const testAsRoot = testIf(isRoot, 'root on Linux, to make privileged copies of node');

// Secure execution needs a gain, so a caller that is not root starts each copy.
const KINDS = {
  'set-group-ID': (node) => fs.chmodSync(node, 0o2755),
  'set-user-ID': (node) => fs.chmodSync(node, 0o4755),
  'a file capability': (node) => execFileSync('setcap', ['cap_net_bind_service=ep', node]),
};

/** Gives `fn` options that run a copy of node, with a copy of the package, as that caller. */
function withCopyOfNode(grant, fn) {
  return withFolder((folder) => {
    const node = join(folder, 'node');
    fs.copyFileSync(process.execPath, node);
    const home = join(folder, 'node_modules/libc-env');
    for (const path of ['package.json', 'dist', 'build/Release/addon.node', 'examples/privileged.js']) {
      fs.cpSync(join(root, path), join(home, path), { recursive: true });
    }
    execFileSync('chmod', ['-R', 'a+rX', join(folder, 'node_modules')]);
    // An id that no account has: nobody else can reach the privileged copy.
    const caller = 61_234;
    fs.chownSync(folder, caller, caller);
    fs.chownSync(node, NOBODY, NOBODY);
    fs.chmodSync(node, 0o755);
    fs.chownSync(folder, caller, NOBODY);
    fs.chmodSync(folder, 0o510);
    grant(node);
    const start = (args, env) => run(node, args, { cwd: folder, uid: caller, gid: NOBODY - 1, env }).stdout;
    return fn(start, home);
  });
}

function observe() {
  const { ENV, getenv, isSecureExecution, secureGetenv } = require('libc-env');
  const look = () => {
    // Ordinary reads first, so that whatever caches there are hold the value.
    const ordinary = [getenv('SETTING'), getenv('SETTING'), ENV.toObject().SETTING];
    let fetched;
    try {
      fetched = ENV.secure.fetch('SETTING');
    } catch (error) {
      fetched = `${error.name}: ${error.message}`;
    }
    const secure = [secureGetenv('SETTING'), ENV.secure.get('SETTING'), ENV.secure.has('SETTING')];
    return { isSecure: isSecureExecution(), ordinary, secure, fetched };
  };
  const before = look();
  const erased = ENV.erase('TOKEN');
  process.setegid(process.getgid());
  process.seteuid(process.getuid());
  console.log(JSON.stringify({ before, erased, afterDrop: look() }));
}
