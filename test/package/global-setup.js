// Makes a folder for what the test files of one Jest run share, such as the tarball.
const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

module.exports = () => {
  process.env.LIBC_ENV_RUN_FOLDER = mkdtempSync(join(tmpdir(), 'libc-env-run-'));
};
