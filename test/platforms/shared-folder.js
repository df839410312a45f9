const { randomUUID } = require('node:crypto');
const { mkdirSync, realpathSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/**
 * Returns the path of a folder that the tests of the current file or `describe` block share.
 * The folder is made, and given to `prepare`, only if one of those tests is going to run.
 */
function folderForTests(prepare) {
  const folder = join(realpathSync(tmpdir()), `libc-env-${randomUUID().slice(0, 8)}`);
  beforeAll(() => {
    mkdirSync(folder, { mode: 0o700 });
    return prepare(folder);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

module.exports = { folderForTests };
