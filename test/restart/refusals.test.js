// A restart that cannot work throws an error that gives the reason, and the program goes on.
const { root, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');

const ATTEMPT = `
  try { require('libc-env').restartWith({ EARLY: 'e' }); }
  catch (error) { console.log(error.code, error.message); }`;

const REFUSED = 'ERR_ENV_CANNOT_RESTART Cannot restart for "EARLY":';
const ADVICE = 'set the variable where the program is started';

const attemptAfter = (firstLines) =>
  run(process.execPath, ['-e', firstLines + ATTEMPT], { cwd: root }).stdout;

testNeeding('posixShell')('a script piped to Node cannot restart, even if no - names it', () => {
  const args = ['-c', 'echo "$1" | "$0"', process.execPath, ATTEMPT];
  const { stdout } = run('sh', args, { cwd: root });
  expect(stdout).toBe(
    `${REFUSED} the script came from standard input or a pipe; save it to a file\n`,
  );
});

test("a restart is refused if Node's executable is gone", () => {
  const output = attemptAfter("process.execPath += '.gone';");
  expect(output).toMatch(new RegExp(`^${REFUSED} ENOENT.*; ${ADVICE}\n$`));
});

test('a restart is refused on Deno where the system does not tell the command line', () => {
  const likeDenoOutsideLinux = `
    globalThis.Deno = {};
    const addon = require('node-gyp-build')(process.cwd());
    const launch = addon.howLaunched();
    addon.howLaunched = () => ({ ...launch, commandLine: '' });`;
  expect(attemptAfter(likeDenoOutsideLinux)).toBe(
    `${REFUSED} this runtime hides its command line; ${ADVICE}\n`,
  );
});

test('a restart is refused in a child of fork on Windows', () => {
  const likeChildOnWindows = `
    process.execPath = 'C:/node.exe';
    Object.assign(process, { send() {}, connected: true });`;
  expect(attemptAfter(likeChildOnWindows)).toBe(
    `${REFUSED} on Windows a child cannot take over the channel of fork; pass the variable in fork's env\n`,
  );
});

test('a refusal names an unexpected error that has no code, and hides its message', () => {
  // A new title overwrites the command line, which is then taken from the report.
  const breakReport = `
    process.title = 'other';
    process.report.getReport = () => { throw new RangeError('s3cret'); };`;
  expect(attemptAfter(breakReport)).toBe(`${REFUSED} RangeError; ${ADVICE}\n`);
});
