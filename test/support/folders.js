const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { root } = require('./child');

/** Calls `fn` with a new folder that only we can enter, and removes it afterwards. */
async function withFolder(fn) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'libc-env-')));
  try {
    return await fn(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function writeFile(path, content) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
  return path;
}

/** Copies the package's JavaScript, and whatever else is named, to `folder`. */
function copyPackage(folder, ...paths) {
  for (const path of ['package.json', 'dist', ...paths]) {
    fs.cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  return folder;
}

module.exports = { copyPackage, withFolder, writeFile };
