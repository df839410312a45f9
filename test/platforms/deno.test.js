const { declareCommonTests, runtimeForTests } = require('./runtimes');

describe('on Deno,', () => {
  const deno = runtimeForTests('@deno/linux-x64-glibc/deno');
  declareCommonTests([deno, 'run', '--allow-all']);
});
