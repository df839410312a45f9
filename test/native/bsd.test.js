const { join } = require('node:path');
const { declareProgramTests, FAILING_MALLOC } = require('./program');

describe('with the back end of macOS and the BSDs,', () => {
  declareProgramTests(['model', 'locked', 'faults', 'stacks', 'secure'], () => ({
    backEnd: 'bsd',
    flags: ['-include', join(__dirname, 'fixtures/like_apple.h'), ...FAILING_MALLOC],
  }));
});
