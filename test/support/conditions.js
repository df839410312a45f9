const isLinux = process.platform === 'linux';
const isGlibc = isLinux && Boolean(process.report.getReport().header.glibcVersionRuntime);

/** Jest's `test` if the condition holds; else one that skips, and says what it needs. */
function testIf(condition, need) {
  if (condition) return test;
  const skipping = (skip) => (name, fn) => skip(`${name} (needs ${need})`, fn);
  return Object.assign(skipping(test.skip), { each: (table) => skipping(test.skip.each(table)) });
}

module.exports = {
  isGlibc,
  testIf,
  testOnPosix: testIf(process.platform !== 'win32', 'environ'),
  testOnLinux: testIf(isLinux, 'Linux'),
  testOnGlibc: testIf(isGlibc, 'glibc'),
};
