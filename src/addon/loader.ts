import fs = require('node:fs');
import path = require('node:path');
import runNodeGypBuild from 'wrapped:node-gyp-build';

interface NodeGypBuild {
  resolve(root: string): string;
}

// node-gyp-build takes only Alpine for musl; what the process has loaded tells more.
function loadedLibc(): string | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    return fs.readFileSync('/proc/self/maps', 'utf8').includes('/ld-musl-') ? 'musl' : 'glibc';
  } catch {
    return undefined;
  }
}

// node-gyp-build lets variables such as LIBC_ENV_PREBUILD choose the binary, and reads some as it
// loads, which another package may have caused already. So we run a private copy of it, whose
// `process` has none of the environment, and no executable's folder to search either.
function blindNodeGypBuild(root: string): NodeGypBuild {
  const loaded = { exports: {} };
  // With the target given, it has no use for `os`, which is slow to load, or for our package.json.
  const modules: Record<string, unknown> = { fs, path };
  runNodeGypBuild(loaded, (id: string) => modules[id], {
    env: {
      npm_config_platform: process.platform,
      npm_config_arch: process.arch,
      LIBC: loadedLibc(),
    },
    execPath: path.join(root, 'node'),
    config: process.config,
    versions: process.versions,
  });
  return loaded.exports as NodeGypBuild;
}

export function loadAddon(): unknown {
  const root = path.dirname(__dirname);
  try {
    return require(blindNodeGypBuild(root).resolve(root));
  } catch (cause) {
    const target = `${process.platform}-${process.arch}`;
    const lines = [
      `libc-env could not load its native addon for ${target}.`,
      `It looked in build/Release, build/Debug and prebuilds/${target} under ${root}.`,
      'To build it, install Python 3 and a C++17 compiler, allow install scripts, and run',
      '"npm rebuild libc-env". If you use a bundler, mark libc-env as external.',
      `Cause: ${(cause as Error).message.trim()}`,
    ];
    throw new Error(lines.join('\n'), { cause });
  }
}
