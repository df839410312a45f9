// A libc that refuses to write one variable. test/fixtures/other_libc.c stands in for it.
const { fixture } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const env = { LD_PRELOAD: fixture('other_libc.node'), REFUSED: 'old' };

testNeeding('glibc')('a write, a deletion and an erasure throw the error that libc gives', () => {
  const attempt = ({ ENV }) =>
    [() => ENV.set('REFUSED', 'new'), () => ENV.delete('REFUSED'), () => ENV.erase('REFUSED')].map(
      (action) => {
        try {
          return action();
        } catch (error) {
          return `${error.code} from ${error.syscall}`;
        }
      },
    );
  expect(inChild(attempt, { env })).toEqual([
    'EPERM from setenv',
    'EPERM from unsetenv',
    'EPERM from unsetenv',
  ]);
});

// With a record of the start comes Linux's back end, whose bulk writes do not call libc.
testNeeding('glibc', 'unknownStart')(
  'restoring a checkpoint throws the error that libc gives',
  () => {
    function restore({ checkpoint, probe }) {
      const saved = checkpoint();
      probe.cut(0);
      try {
        return saved.restore();
      } catch (error) {
        return error.code;
      }
    }
    expect(inChild(restore, { env })).toBe('EPERM');
  },
);
