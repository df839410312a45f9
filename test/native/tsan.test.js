const { declareProgramTests } = require('./program');

describe('under ThreadSanitizer,', () => {
  declareProgramTests(['unlocked', 'locked', 'stacks'], () => ({
    flags: ['-g', '-fsanitize=thread'],
    // ThreadSanitizer cannot map its memory where the kernel randomises addresses widely.
    runner: ['setarch', '-R'],
  }));
});
