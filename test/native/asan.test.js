const { ASAN, declareProgramTests, LINUX_CASES } = require('./program');

describe('under AddressSanitizer and UndefinedBehaviorSanitizer,', () => {
  declareProgramTests(LINUX_CASES, () => ({ flags: ASAN }));
});
