// gVisor has a kernel of its own, whose /proc and initial stack differ from Linux's.
const { fromDebian } = require('../../scripts/tools');
const { run } = require('../support/child');
const { expectSuiteToPass } = require('./conformance');
const { prebuiltForTests } = require('./prebuilt');

const SANDBOX = ['--rootless', '--network=none', '--ignore-cgroups', 'do'];
const runsc = () => fromDebian('runsc', 'runsc');

describe('under gVisor,', () => {
  const cwd = prebuiltForTests('linux-x64-glibc');

  function procAfter(method) {
    const env = ['env', '-i', 'A=1', 'TOKEN=s3cret', `BIG=${'x'.repeat(9000)}`];
    const program = [process.execPath, require.resolve('./fixtures/print-proc'), cwd, method];
    return run(runsc(), [...SANDBOX, ...env, ...program, 'TOKEN=argument']).stdout;
  }

  test('delete leaves an inherited value in /proc', () => {
    expect(procAfter('delete')).toMatch(/^A=1\0TOKEN=s3cret\0BIG=x{9000}\0/);
  });

  test('erase zeroes an inherited value in /proc, and no other variable or argument', () => {
    expect(procAfter('erase')).toMatch(/^A=1\0TOKEN=\0{7}BIG=x{9000}\0.*TOKEN=argument/);
  });

  test('the prebuild passes the conformance suite', () => {
    expectSuiteToPass([runsc(), ...SANDBOX, process.execPath], { cwd });
  });
});
