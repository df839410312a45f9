// The addon's C++ files, for the tests that compile them without node-gyp.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('../support/child');

const NATIVE = join(root, 'native');

// The folders and files that only some back ends have. Every other file belongs to all of them.
const FALLBACKS = ['fast_read/always_getenv.cc', 'rollback.cc', 'tracing/unsupported.cc'];
const OWN_SOURCES = {
  linux: ['linux/', 'posix/', 'tracing/bindings.cc'],
  bsd: ['bsd/', 'posix/', ...FALLBACKS],
  windows: ['windows/', ...FALLBACKS],
};

const isAmong = (prefixes, path) => prefixes.some((prefix) => path.startsWith(prefix));

/** Every source of the addon with this back end, which is `linux` or `bsd`. */
function addonSources(backEnd) {
  const specific = Object.values(OWN_SOURCES).flat();
  return readdirSync(NATIVE, { recursive: true })
    .filter((path) => path.endsWith('.cc'))
    .filter((path) => isAmong(OWN_SOURCES[backEnd], path) || !isAmong(specific, path))
    .sort()
    .map((path) => join(NATIVE, path));
}

/** The sources that a plain program can link: those without bridge.h, which brings in Node-API. */
function platformLayerSources(backEnd) {
  const usesNodeApi = (path) => /^#include ".*bridge\.h"/m.test(readFileSync(path, 'utf8'));
  return addonSources(backEnd).filter((path) => !usesNodeApi(path));
}

module.exports = { addonSources, platformLayerSources };
