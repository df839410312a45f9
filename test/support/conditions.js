const isLinux = process.platform === 'linux';
const isGlibc = isLinux && Boolean(process.report.getReport().header.glibcVersionRuntime);

/** Jest's `test` if the condition holds; else one that skips, and says what it needs. */
function testIf(condition, need) {
  return condition ? test : (name, fn) => test.skip(`${name} (needs ${need})`, fn);
}

module.exports = {
  testIf,
  testOnPosix: testIf(process.platform !== 'win32', 'environ'),
  testOnLinux: testIf(isLinux, 'Linux'),
  testOnGlibc: testIf(isGlibc, 'glibc'),
};
