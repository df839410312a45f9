// What kind of machine this is, as the names of prebuilds have it.
const HOST = `${process.platform}-${process.arch}`;

/** Only on Linux. */
function hostLibc() {
  const { header } = /** @type {{ header: object }} */ (process.report.getReport());
  return 'glibcVersionRuntime' in header ? 'glibc' : 'musl';
}

/** If not, the install script would take a prebuild for a reason not to build, and nothing would load. */
function canLoadPrebuild() {
  return /^(darwin|linux|win32)-(x64|arm64)$/.test(HOST);
}

module.exports = { canLoadPrebuild, HOST, hostLibc };
