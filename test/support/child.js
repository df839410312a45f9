const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const root = join(__dirname, '../..');
const fixture = (name) => join(root, 'test/fixtures/build/Release', name);

/** Options for `run`, for a build, an install or another child that may take minutes. */
const SLOW = { timeout: 600_000, maxBuffer: Infinity };

function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: 'utf8', timeout: 100_000, ...options });
  if (result.status === 0) return result;
  const ending = result.error ?? result.signal ?? result.status;
  throw new Error(`The child ended with ${ending}:\n${result.stdout}${result.stderr}`);
}

module.exports = { fixture, root, run, SLOW };
