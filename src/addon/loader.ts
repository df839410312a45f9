// Loads the native addon from a fixed list of files in this package. If none of them loads, it
// throws an error that explains what to do.
import { nodeFs } from '../base/builtins';
import { isPermitted, ownFile } from '../base/platform';

type Attempt = { addon: unknown } | { error: Error & { code?: unknown } };

const BUILDS = ['build/Release/addon.node', 'build/Debug/addon.node'] as const;
const PREBUILDS = [
  'prebuilds/darwin-arm64/libc-env.node',
  'prebuilds/darwin-x64/libc-env.node',
  'prebuilds/darwin-x64+arm64/libc-env.node',
  'prebuilds/linux-arm64/libc-env.glibc.node',
  'prebuilds/linux-arm64/libc-env.musl.node',
  'prebuilds/linux-x64/libc-env.glibc.node',
  'prebuilds/linux-x64/libc-env.musl.node',
  'prebuilds/win32-arm64/libc-env.node',
  'prebuilds/win32-x64/libc-env.node',
] as const;
type Binary = (typeof BUILDS | typeof PREBUILDS)[number];

function attempt(binary: Binary): Attempt {
  try {
    // When libc-env is not bundled, a relative path loads it about a fifth faster than the
    // `#libc-env/` paths below. The call goes through Reflect so that bundlers do not analyze it.
    if (ownFile) {
      return { addon: Reflect.apply(Reflect.get(module, 'require'), module, [`../${binary}`]) };
    }
    // Each `require` has a literal path and is inside `try`, so that a bundler copies the binaries
    // that exist and ignores the missing ones. The paths use the package's `imports` field, because
    // a relative path that a bundler left unresolved would point into the application's folders.
    switch (binary) {
      case 'build/Release/addon.node':
        return { addon: require('#libc-env/build/Release/addon.node') };
      case 'build/Debug/addon.node':
        return { addon: require('#libc-env/build/Debug/addon.node') };
      case 'prebuilds/darwin-arm64/libc-env.node':
        return { addon: require('#libc-env/prebuilds/darwin-arm64/libc-env.node') };
      case 'prebuilds/darwin-x64/libc-env.node':
        return { addon: require('#libc-env/prebuilds/darwin-x64/libc-env.node') };
      case 'prebuilds/darwin-x64+arm64/libc-env.node':
        return { addon: require('#libc-env/prebuilds/darwin-x64+arm64/libc-env.node') };
      case 'prebuilds/linux-arm64/libc-env.glibc.node':
        return { addon: require('#libc-env/prebuilds/linux-arm64/libc-env.glibc.node') };
      case 'prebuilds/linux-arm64/libc-env.musl.node':
        return { addon: require('#libc-env/prebuilds/linux-arm64/libc-env.musl.node') };
      case 'prebuilds/linux-x64/libc-env.glibc.node':
        return { addon: require('#libc-env/prebuilds/linux-x64/libc-env.glibc.node') };
      case 'prebuilds/linux-x64/libc-env.musl.node':
        return { addon: require('#libc-env/prebuilds/linux-x64/libc-env.musl.node') };
      case 'prebuilds/win32-arm64/libc-env.node':
        return { addon: require('#libc-env/prebuilds/win32-arm64/libc-env.node') };
      case 'prebuilds/win32-x64/libc-env.node':
        return { addon: require('#libc-env/prebuilds/win32-x64/libc-env.node') };
    }
  } catch (error) {
    return { error: error as Error };
  }
}

/**
 * Detects the C library from the files that the process has mapped. musl is `ld-musl-*`, or
 * `x86_64-linux-musl/libc.so` on Debian. Returns `undefined` if /proc cannot be read.
 */
export function loadedLibc(): 'glibc' | 'musl' | undefined {
  try {
    const maps = nodeFs().readFileSync('/proc/self/maps', 'latin1');
    return /\/ld-musl-|\/libc\.so$/m.test(maps) ? 'musl' : 'glibc';
  } catch {
    return undefined;
  }
}

function ownTarget(): string {
  const target = `${process.platform}-${process.arch}`;
  return loadedLibc() === 'musl' ? `${target} with musl` : target;
}

/**
 * Yields the binaries in the order to try them: local builds, then the prebuilds for this platform.
 * The prebuilds for other platforms follow, with `fits` false, because a test may have stubbed
 * `process.platform` or `process.arch`.
 */
function* candidates(): Generator<[binary: Binary, fits: boolean]> {
  for (const build of BUILDS) yield [build, true];
  const libc = loadedLibc();
  const possible = PREBUILDS.filter(
    (path) => !libc || !path.includes('linux') || path.includes(libc),
  );
  const own = possible.filter((path) => {
    const [, platform, ...processors] = path.split(/[-+/]/);
    return platform === process.platform && processors.includes(process.arch);
  });
  for (const path of own) yield [path, true];
  for (const path of possible) if (!own.includes(path)) yield [path, false];
}

const REBUILD =
  'install Python 3 and a C++17 compiler, allow install scripts, and run "npm rebuild libc-env"';

const REQUIRE_BANNER =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

function remedy(error: (Error & { code?: unknown }) | undefined): string {
  // `require` reports a file that the permission model hides as missing, so there may be no error.
  if (error ? error.code === 'ERR_ACCESS_DENIED' : !isPermitted('fs.read')) {
    return "The permission model limits reading. Pass --allow-fs-read with the package's whole folder.";
  }
  if (!error) {
    return (
      `There is no binary for it in the package's build or prebuilds folder. To build one, ${REBUILD}. ` +
      'In a bundle, let the bundler copy .node files, and ship them beside it.'
    );
  }
  if (error.code === 'ERR_DLOPEN_DISABLED') {
    return 'Addons are turned off. Under the permission model pass --allow-addons; else drop --no-addons.';
  }
  if (
    /Dynamic require of|require is not defined|doesn't expose the `require`/.test(error.message)
  ) {
    return (
      'This bundle is an ES module, and has no `require` to load it with. Keep libc-env out of the bundle, ' +
      `or give the bundle this banner: ${REQUIRE_BANNER}`
    );
  }
  if (error.name === 'NotCapable') return 'Deno needs --allow-ffi, --allow-read and --allow-env.';
  return `The binary is there, but the system refused it. To build one that fits, ${REBUILD}.`;
}

const isMissing = ({ code, message }: Error & { code?: unknown }): boolean =>
  /NOT_FOUND|NOT_DEFINED/.test(String(code)) || /cannot find|could not resolve/i.test(message);

export function loadAddon(): unknown {
  let cause: Error | undefined;
  for (const [binary, fits] of candidates()) {
    const result = attempt(binary);
    if ('addon' in result) return result.addon;
    if (fits && !isMissing(result.error)) cause ??= result.error;
  }
  const lines = [`libc-env could not load its native addon for ${ownTarget()}.`, remedy(cause)];
  if (cause) lines.push(`Cause: ${cause.message.trim()}`);
  throw new Error(lines.join('\n'), { cause });
}
