// Finds the addon. Each `require` is literal and inside `try`, so that bundlers take along the
// binaries that exist and pass over the others. The names are package.json's `imports`: a relative
// path that a bundler had left alone would lead into the application's folders.
import { nodeFs } from '../base/builtins';

type Attempt = { addon: unknown } | { error: Error & { code?: unknown } };

const BUILDS = ['release', 'debug'] as const;
const PREBUILDS = [
  'darwin-arm64',
  'darwin-x64',
  'darwin-x64+arm64',
  'linux-arm64-glibc',
  'linux-arm64-musl',
  'linux-x64-glibc',
  'linux-x64-musl',
  'win32-arm64',
  'win32-x64',
] as const;
type Binary = (typeof BUILDS | typeof PREBUILDS)[number];

function attempt(binary: Binary): Attempt {
  try {
    switch (binary) {
      case 'release':
        return { addon: require('#libc-env/release.node') };
      case 'debug':
        return { addon: require('#libc-env/debug.node') };
      case 'darwin-arm64':
        return { addon: require('#libc-env/darwin-arm64.node') };
      case 'darwin-x64':
        return { addon: require('#libc-env/darwin-x64.node') };
      case 'darwin-x64+arm64':
        return { addon: require('#libc-env/darwin-universal.node') };
      case 'linux-arm64-glibc':
        return { addon: require('#libc-env/linux-arm64-glibc.node') };
      case 'linux-arm64-musl':
        return { addon: require('#libc-env/linux-arm64-musl.node') };
      case 'linux-x64-glibc':
        return { addon: require('#libc-env/linux-x64-glibc.node') };
      case 'linux-x64-musl':
        return { addon: require('#libc-env/linux-x64-musl.node') };
      case 'win32-arm64':
        return { addon: require('#libc-env/win32-arm64.node') };
      case 'win32-x64':
        return { addon: require('#libc-env/win32-x64.node') };
    }
  } catch (error) {
    return { error: error as Error };
  }
}

function loadedLibc(): string {
  try {
    return nodeFs().readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-')
      ? 'musl'
      : 'glibc';
  } catch {
    return 'glibc';
  }
}

function ownTarget(): string {
  const target = `${process.platform}-${process.arch}`;
  return process.platform === 'linux' ? `${target}-${loadedLibc()}` : target;
}

/** Those that fit come first, and a test may have stubbed `process.platform`, so the rest follow. */
function* candidates(): Generator<[binary: Binary, fits: boolean]> {
  for (const build of BUILDS) yield [build, true];
  const own = ownTarget();
  const fits = (name: Binary): boolean =>
    name === own || (name === 'darwin-x64+arm64' && process.platform === 'darwin');
  for (const prebuild of PREBUILDS.filter(fits)) yield [prebuild, true];
  const otherLibc = loadedLibc() === 'musl' ? 'glibc' : 'musl';
  for (const prebuild of PREBUILDS) {
    if (!fits(prebuild) && !prebuild.endsWith(otherLibc)) yield [prebuild, false];
  }
}

const REBUILD =
  'install Python 3 and a C++17 compiler, allow install scripts, and run "npm rebuild libc-env"';

function mayReadAnything(): boolean {
  const { permission } = process as { permission?: { has(scope: string): boolean } };
  return permission?.has('fs.read') ?? true;
}

function remedy(error: (Error & { code?: unknown }) | undefined): string {
  // To `require`, a file that it may not read is missing.
  if (error ? error.code === 'ERR_ACCESS_DENIED' : !mayReadAnything()) {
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
