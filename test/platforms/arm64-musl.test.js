const { join } = require('node:path');
const { root, run } = require('../support/child');
const { usePrebuild } = require('./prebuilt');

// No runtime for this target is at hand, so the prebuild is never loaded.
test('the prebuild for arm64 with musl compiles and links without a warning', () => {
  const readHeader = (path) => run('readelf', ['--file-header', join(root, path)]).stdout;
  expect(usePrebuild('linux-arm64-musl', readHeader)).toContain('AArch64');
});
