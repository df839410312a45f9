// Which variables `restartWith` refuses in secure execution, although the caller has set them. The
// privileges are imitated here, for each system; test/env/privileged.test.js has real ones.
const { join } = require('node:path');
const { run } = require('../support/child');

function outcomesOn(system, names, given = names) {
  const args = [join(__dirname, 'fixtures/like-privileged.js'), JSON.stringify(system), ...names];
  const env = Object.fromEntries(given.map((name) => [name, 'C']));
  return JSON.parse(run(process.execPath, args, { env }).stdout);
}

function ignoredBy(reader, cure = 'run the program without privileges') {
  const reason = `in secure execution ${reader} ignores this variable, wherever it is set; ${cure}`;
  return expect.stringContaining(reason);
}

const statusWith = (capabilities, savedUser = 1) =>
  `Uid:\t1\t1\t${savedUser}\t1\nGid:\t1\t1\t1\t1\nCapPrm:\t${capabilities.padStart(16, '0')}\n`;

test('in secure execution, restartWith says who ignores a variable and what to do instead', () => {
  const expected = {
    LD_LIBRARY_PATH: ignoredBy('the dynamic loader', 'install the library'),
    MALLOC_ARENA_MAX: ignoredBy('libc'),
    SSL_CERT_FILE: ignoredBy('OpenSSL'),
    OPENSSL_CONF: ignoredBy('Node'),
    NODE_EXTRA_CA_CERTS: ignoredBy('Node', 'pass the certificate in the `ca` option'),
    NODE_NO_WARNINGS: 'returned',
    LC_ALL: 'returned',
    SETTING: 'returned',
  };
  const system = { platform: 'linux', status: statusWith('2000') };
  expect(outcomesOn(system, Object.keys(expected))).toEqual(expected);
});

test.each([
  ['accepts', 'Linux may only bind ports', { platform: 'linux', status: statusWith('400') }],
  [
    'refuses',
    'Linux can also become root again',
    { platform: 'linux', status: statusWith('400', 0) },
  ],
  ['refuses', 'Linux has no /proc to tell the privileges', { platform: 'linux' }],
  ['refuses', 'macOS is set-user-ID', { platform: 'darwin', effectiveUser: 2 }],
  ['refuses', 'macOS is set-group-ID', { platform: 'darwin', effectiveGroup: 2 }],
  ['accepts', 'macOS has only changed its own user', { platform: 'darwin' }],
])("restartWith %s the caller's NODE_PATH if a process on %s", (verdict, _, system) => {
  const { NODE_PATH } = outcomesOn(system, ['NODE_PATH']);
  expect(NODE_PATH).toEqual(verdict === 'accepts' ? 'returned' : ignoredBy('Node'));
});

test('in secure execution, a program may ask that an ignored variable be unset', () => {
  const system = { platform: 'linux', status: statusWith('2000') };
  expect(outcomesOn(system, ['LD_LIBRARY_PATH'], [])).toEqual({ LD_LIBRARY_PATH: 'returned' });
});
