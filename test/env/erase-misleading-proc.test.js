// To wipe an inherited value, the addon must find the strings that the process started with. It asks
// /proc, and must not write to an address from there that cannot be right.
const { join } = require('node:path');
const { WITHOUT_PROC } = require('../support/abilities');
const { run } = require('../support/child');
const { testNeeding } = require('../support/conditions');

// The numbers of the fields in proc(5).
const STACK = 28;
const ARGUMENTS = 48;
const VARIABLES = 50;
const END = 51;

const NO_ADDRESSES = { [STACK]: 0, [ARGUMENTS]: 0, [VARIABLES]: 0, [END]: 0 };
const HIGHEST_ADDRESS = String(2n ** 64n - 1n);

function eraseBeside(proc) {
  const [unshare, ...flags] = WITHOUT_PROC.slice(0, WITHOUT_PROC.indexOf('sh'));
  const program = [process.execPath, join(__dirname, 'fixtures/misleading-proc.js')];
  const env = { PATH: process.env.PATH, TOKEN: 'secret', NEXT: 'kept' };
  return JSON.parse(run(unshare, [...flags, ...program, JSON.stringify(proc)], { env }).stdout);
}

testNeeding('startingEnvironment', 'proc', 'mountNamespace', 'root').each([
  ['is right (control)', {}, 'missing', true],
  ['has no addresses, as under gVisor', NO_ADDRESSES, 'real', true],
  ['has no addresses, and other strings than the real ones', NO_ADDRESSES, 'wrong', false],
  ['has too few fields, and no strings', '1 (node) R', 'missing', false],
  ['puts the variables below the stack', { [VARIABLES]: 1 }, 'real', false],
  ['puts the variables after their end', { [VARIABLES]: HIGHEST_ADDRESS }, 'real', false],
  ['reports a stack that is too large', { [END]: HIGHEST_ADDRESS }, 'real', false],
])('erase wipes an inherited value if /proc %s', (_, stat, environ, knowsStart) => {
  expect(eraseBeside({ stat, environ })).toEqual({
    block: `PATH=${process.env.PATH}\0TOKEN=${'\0'.repeat(6)}\0NEXT=kept\0`,
    knowsStart,
  });
});
