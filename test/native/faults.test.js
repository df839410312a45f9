const { declareProgramTests, FAILING_MALLOC } = require('./program');

describe('with the Linux back end,', () => {
  const cases = ['no-mapping', 'faults', 'stack-faults', 'spend faults', 'spend stack-faults'];
  declareProgramTests(cases, () => ({ flags: FAILING_MALLOC }));
});
