const { renameSync } = require('node:fs');
const { join } = require('node:path');
const { fromDebian, zig } = require('../../scripts/tools');
const { declareProgramTests, LINUX_CASES } = require('../native/program');
const { run } = require('../support/child');
const { expectSuiteToPass } = require('./conformance');
const { onMusl } = require('./libcs');
const { expectProgramToBeTraced } = require('./traced-program');

// The getenv of Debian's musl loads a slot twice, while that of zig's loads it only once.
function extractDebianGetenv(cwd) {
  fromDebian('musl-gcc', 'musl-tools');
  run('ar', ['x', '/usr/lib/x86_64-linux-musl/libc.a', 'getenv.lo'], { cwd });
  const object = join(cwd, 'getenv.o');
  renameSync(join(cwd, 'getenv.lo'), object);
  return object;
}

describe('on musl,', () => {
  test('the prebuild passes the conformance suite in Bun', () =>
    onMusl(({ command, cwd, env }) => expectSuiteToPass([command], { cwd, env })));

  test('the prebuilt tracer reports the reads and the late write of a C program', () =>
    onMusl((target) => expectProgramToBeTraced(target, { compiler: 'musl-gcc' })));

  describe('in a plain program,', () => {
    declareProgramTests(LINUX_CASES, (folder) => ({
      compiler: [zig(), 'c++', '-target', 'x86_64-linux-musl'],
      flags: [extractDebianGetenv(folder)],
    }));
  });
});
