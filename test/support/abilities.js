// What a test can need, and whether this addon and this system have it. A test is skipped only for
// one of these, and never for the name of an OS.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { inChild } = require('./remote');

// Windows has no POSIX programs, but Wine and Git Bash would let a test find some.
const isPosix = process.platform !== 'win32';

const probeHas = (name) => name in require('../fixtures/probe');
// Not at the top: some users of this file have no addon.
const addon = () => require('./addon').addon;

function succeeds(command, ...args) {
  return isPosix && spawnSync(command, args).status === 0;
}

function isGlibc() {
  return 'glibcVersionRuntime' in process.report.getReport().header;
}

/** libc's `unsetenv` shifts the array that readers are walking. A safe write publishes another. */
function deletesIntoNewArray({ ENV, probe }) {
  ENV.update({ FIRST: '1', SECOND: '2' });
  const before = probe.environAddress();
  ENV.delete('FIRST');
  return probe.environAddress() !== before;
}

function canMeasureMemory() {
  try {
    return process.memoryUsage.rss() > 0;
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    return false;
  }
}

function canLink(target, type) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'libc-env-'));
  try {
    const link = join(folder, 'link');
    fs.symlinkSync(target, link, type);
    // Wine reports success for a symbolic link, and makes none.
    return fs.existsSync(link);
  } catch (error) {
    // Wine has no junctions, and Windows lets only some users make symbolic links.
    if (!['ENOTSUP', 'EPERM'].includes(error.code)) throw error;
    return false;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Put before a command line, this runs the command where /proc is an empty folder. */
const WITHOUT_PROC = [
  'unshare',
  // Any other user than root may mount only in a user namespace.
  ...(process.getuid?.() === 0 ? [] : ['--map-current-user', '--keep-caps']),
  '--mount',
  'sh',
  '-c',
  'mount -t tmpfs none /proc && exec "$@"',
  '-',
];

// CI sets this when it is root, so that the tests that need root fail there and are not skipped.
const mustBeRoot = () => Boolean(process.env.LIBC_ENV_REQUIRE_ROOT_TESTS);

const ABILITIES = {
  // Of the addon.
  safeWrites: {
    description: 'writes that are safe beside native readers',
    check: () => has('environ') && inChild(deletesIntoNewArray),
  },
  startingEnvironment: {
    description: 'a record of the starting environment',
    check: () => addon().initialBlock() !== undefined,
  },
  unknownStart: {
    description: 'an addon with no record of the starting environment',
    check: () => !has('startingEnvironment'),
  },
  tracing: { description: 'tracing', check: () => 'runCommand' in addon() },
  nodeLock: { description: "Node's own environment lock", check: () => addon().usesHostLock },

  // The counters of `npm run coverage` take time, and room on the stack.
  plainBuild: {
    description: 'a build that does not measure coverage',
    check: () =>
      !fs.readFileSync(require.resolve('../../dist/library.js')).includes('__coverage__'),
  },

  // Of libc and of Node.
  environ: { description: 'environ', check: () => probeHas('entries') },
  windowsRuntimes: { description: "Windows' C runtimes", check: () => probeHas('win32Get') },
  glibc: { description: 'glibc', check: isGlibc },
  heapStatistics: {
    description: "glibc's allocator statistics",
    check: () => probeHas('heapInUse'),
  },
  memoryUsage: {
    description: 'process.memoryUsage, which on Linux reads /proc',
    check: canMeasureMemory,
  },
  posixLocale: { description: 'an Intl that follows LC_ALL', check: () => isPosix },
  hiddenIcu: {
    description: "a runtime that hides ICU's functions",
    check: () => !isPosix || 'bun' in process.versions || 'deno' in process.versions,
  },
  workerTimeZone: { description: 'a time zone that a worker can set', check: () => isPosix },
  singleExecutable: {
    description: 'single executables for glibc; on musl they are reported to crash',
    check: isGlibc,
  },

  // Of the system.
  proc: { description: '/proc', check: () => isPosix && fs.existsSync('/proc/self/status') },
  elfLoader: {
    description: 'a loader that reads LD_LIBRARY_PATH',
    check: () => isPosix && process.platform !== 'darwin',
  },
  posixShell: { description: 'a POSIX shell', check: () => succeeds('sh', '-c', 'true') },
  bash: { description: 'bash on a POSIX system', check: () => succeeds('bash', '-c', 'true') },
  devFd: { description: '/dev/fd', check: () => isPosix && fs.existsSync('/dev/fd/0') },
  devShm: { description: '/dev/shm', check: () => isPosix && fs.existsSync('/dev/shm') },
  script: { description: "util-linux's script", check: () => succeeds('script', '--version') },
  links: { description: 'links to folders', check: () => canLink(__dirname, 'junction') },
  symbolicLinks: { description: 'symbolic links', check: () => canLink(__filename, 'file') },
  root: { description: 'root', check: () => isPosix && (mustBeRoot() || process.getuid() === 0) },
  fileCapabilities: { description: 'file capabilities', check: () => process.platform === 'linux' },
  mountNamespace: {
    description: 'a mount namespace',
    check: () => succeeds(...WITHOUT_PROC, 'true'),
  },
};

const answers = new Map();

function has(ability) {
  if (!Object.hasOwn(ABILITIES, ability)) throw new Error(`There is no ability named ${ability}`);
  if (!answers.has(ability)) answers.set(ability, ABILITIES[ability].check());
  return answers.get(ability);
}

/** The reason that a test gives when it is skipped for the lack of this ability. */
const reasonFor = (ability) => `needs ${ABILITIES[ability].description}`;

/** Names the first of these abilities that is missing, or returns `undefined` if none is. */
function reasonToSkip(needs = []) {
  const missing = needs.find((ability) => !has(ability));
  return missing && reasonFor(missing);
}

module.exports = { has, mustBeRoot, reasonFor, reasonToSkip, WITHOUT_PROC };
