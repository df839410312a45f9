// A lock between processes, as tests that run side by side need the same tools and builds.
const { closeSync, openSync, rmSync, readFileSync, writeSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/** @param {string} path */
function isAbandoned(path) {
  try {
    // It is empty for a moment, and 0 then stands for our own process group, which is alive.
    process.kill(Number(readFileSync(path, 'utf8')), 0);
    return false;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'ESRCH';
  }
}

/** @param {string} path */
function tryToTake(path) {
  try {
    const file = openSync(path, 'wx');
    writeSync(file, String(process.pid));
    closeSync(file);
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
    if (isAbandoned(path)) rmSync(path, { force: true });
    return false;
  }
}

/**
 * Calls `action`, which must be synchronous, while no other process does under this name.
 * @template T
 * @param {string} name
 * @param {() => T} action
 */
function exclusively(name, action) {
  const path = join(tmpdir(), `libc-env-${name}.lock`);
  while (!tryToTake(path)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  try {
    return action();
  } finally {
    rmSync(path);
  }
}

module.exports = { exclusively };
