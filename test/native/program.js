const { readdirSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { root, run } = require('../support/child');

const native = (...names) => names.map((name) => join(root, 'native', `${name}.cc`));
const sourcesIn = (folder) =>
  readdirSync(join(root, 'native', folder), { recursive: true })
    .filter((name) => name.endsWith('.cc'))
    .map((name) => join(root, 'native', folder, name));
const SCOPES = [
  'checkpoints',
  'layered_write',
  'restoration',
  'scopes',
  'stacks',
  'test_files',
].map((name) => `scopes/${name}`);
const POSIX = [
  ...native('host', 'fast_read/watch', 'threads/copy_guard', 'threads/hold', ...SCOPES),
  ...sourcesIn('posix'),
];
const LINUX = [...POSIX, ...sourcesIn('linux')];
const BSD = [...POSIX, ...sourcesIn('bsd'), ...native('fast_read/always_getenv', 'rollback')];
const GLUE = [
  ...native(
    'addon',
    'locale',
    'fast_read/bindings',
    'restart/bindings',
    'scopes/bindings',
    'threads/bindings',
    'threads/store_changes',
  ),
  ...sourcesIn('core'),
];
// A semicolon starts a new process, with a new budget for arrays.
const LINUX_CASES =
  'wipe held bounded stress shift locked stacks; unlocked model; spend past-budget model bounded held';
const NODE_HEADERS = join(dirname(process.execPath), '../include/node');
const STRICT = ['-Wall', '-Wextra', '-Werror'];

/** Builds platform_test.cc in `folder`, runs these cases, and returns what they print. */
function runPlatformTest(
  folder,
  { compiler = ['g++'], flags = [], sources = LINUX, runner = [], cases = LINUX_CASES },
) {
  const program = join(folder, 'platform_test');
  const [command, ...leading] = compiler;
  const inputs = [join(__dirname, 'platform_test.cc'), ...sources];
  const args = [
    ...leading,
    '-O2',
    '-pthread',
    `-isystem${NODE_HEADERS}`,
    ...STRICT,
    ...inputs,
    ...flags,
    '-ldl',
    '-o',
    program,
  ];
  run(command, args, { timeout: 400_000 });
  const env = { PATH: process.env.PATH, SECRET: 'value', NEIGHBOUR: 'kept' };
  const outputs = cases.split('; ').map((group) => {
    const [first, ...rest] = [...runner, program, ...group.split(' ')];
    return run(first, rest, { env, timeout: 400_000 }).stdout;
  });
  return outputs.join('').trim();
}

module.exports = { BSD, GLUE, LINUX, NODE_HEADERS, runPlatformTest, STRICT };
