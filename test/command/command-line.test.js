// The command's flags and errors, and `libc-env bench`.
const { testOnLinux, testOnPosix } = require('../support/conditions');
const { testTracing } = require('./abilities');
const { COMMAND, libcEnv } = require('./tracing');

const expectError = (result, status, message) =>
  expect(result).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^libc-env: .*${message}.*\n$`)),
  });

testOnPosix.each([[[]], [['trace']], [['bench']]])(
  '--help and --version work after %j',
  (words) => {
    expect(libcEnv([...words, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Usage/),
    });
    expect(libcEnv([...words, '--version']).stdout).toBe(
      `${require('../../package.json').version}\n`,
    );
  },
);

testOnPosix.each([
  [[], 'trace or bench'],
  [['other'], 'trace or bench'],
  [['trace'], 'needs a command'],
  [['trace', '--'], 'needs a command'],
  [['trace', '--nonsense', 'echo', 'ran'], "Unknown option '--nonsense'"],
  [['trace', '--json'], '--json'],
  [['bench', 'A', 'B'], 'one name'],
])('%j is a wrong call', (args, message) => expectError(libcEnv(args), 2, message));

testOnLinux('a command that cannot be run is explained, with the status of a shell', () => {
  expectError(libcEnv(['trace', 'no-such-command']), 127, 'was not found');
  expectError(libcEnv(['trace', './README.md']), 126, 'cannot be run');
});

testOnLinux('a JSON file that cannot be written is found before the program runs', () => {
  expectError(
    libcEnv(['trace', '--json', '/nowhere/trace.json', 'echo', 'ran']),
    1,
    'cannot write',
  );
});

testOnLinux("the flags after the command's name are the command's", () => {
  expect(libcEnv(['trace', 'echo', '--all', '--help']).stdout).toBe('--all --help\n');
  expect(libcEnv(['trace', '--all', '--', 'echo', '--']).stdout).toBe('--\n');
});

testOnPosix('on another system than Linux, trace says so', () => {
  const stub =
    "data:text/javascript,Object.defineProperty(process, 'platform', { value: 'darwin' })";
  const start = [process.execPath, '--import', stub, COMMAND];
  expectError(libcEnv(['trace', 'echo', 'ran'], { start }), 1, 'only on Linux');
});

testOnPosix('bench prints a time for each operation and way, and no value', () => {
  const { stdout } = libcEnv(['bench', 'TOKEN'], { env: { TOKEN: 's3cret' } });
  expect(stdout).toMatch(/^Reading TOKEN[^]*\nhit .*\nmiss .*\ncopy /);
  expect(stdout.match(/ [1-9]\d* [nµ]s/g)).toHaveLength(8);
  expect(stdout).not.toContain('s3cret');
  expectError(libcEnv(['bench', 'ABSENT']), 1, 'is not set');
});

testTracing(
  'trace does not print the value of an assignment that stands in place of the command',
  () => {
    expectError(libcEnv(['trace', 'TOKEN=s3cret', 'echo']), 127, '"TOKEN=..." was not found');
  },
);
