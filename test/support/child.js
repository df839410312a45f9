const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const root = join(__dirname, '../..');
const fixture = (name) => join(root, 'test/fixtures/build/Release', name);

/** Source that calls `fn` with the package's exports, the probe and `data`, and prints its result. */
function script(fn, data) {
  return `
    const require = require_('node:module').createRequire(${JSON.stringify(join(root, 'test/child.js'))});
    const tools = { ...require('libc-env'), probe: require('./fixtures/probe') };
    Promise.resolve((${fn})(tools, ${JSON.stringify(data)}))
      .then((result) => console.log(JSON.stringify(result ?? null)));`;
}

/** Options for `run`, for a build or an install. */
const SLOW = { timeout: 600_000, maxBuffer: Infinity };

function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: 'utf8', timeout: 100_000, ...options });
  if (result.status === 0) return result;
  const ending = result.error ?? result.signal ?? result.status;
  throw new Error(`The child ended with ${ending}:\n${result.stdout}${result.stderr}`);
}

/**
 * Runs `fn`, which can use no outer variable, in a new Node, and returns its result through JSON.
 * `entries` are the child's raw `environ`, as Latin-1 strings.
 */
function inChild(fn, { data, entries, flags = [], ...options } = {}) {
  const args = [...flags, '-e', `((require_) => {${script(fn, data)}})(require)`];
  const hex = entries?.map((entry) => Buffer.from(entry, 'latin1').toString('hex'));
  const { stdout } = hex
    ? run(fixture('launch'), [...hex, '--', process.execPath, ...args], options)
    : run(process.execPath, args, options);
  return JSON.parse(stdout);
}

module.exports = { fixture, inChild, root, run, SLOW };
