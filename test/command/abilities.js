// Skips the tests of `libc-env trace` where something that they need is missing.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('../support/child');
const { testIf } = require('../support/conditions');

const built = (name) => join(root, 'build/Release', name);

// A build for another system can leave the tracer of an earlier build behind, so ask the addon too.
function hasTracer() {
  if (!existsSync(built('tracer.so'))) return false;
  const source = `process.exit('runCommand' in require(process.argv[1]) ? 0 : 1)`;
  return spawnSync(process.execPath, ['-e', source, built('addon.node')]).status === 0;
}

const canTrace = hasTracer() && existsSync('/proc/self/maps');

const isInstalled = (program) => spawnSync(program, ['--version']).error === undefined;

/** Jest's `test`, for a test that traces and also runs these programs. */
function testTracingWith(...programs) {
  const needs = ['a tracer', '/proc', ...programs].join(', ');
  return testIf(canTrace && programs.every(isInstalled), needs);
}

module.exports = { canTrace, testTracing: testTracingWith(), testTracingWith };
