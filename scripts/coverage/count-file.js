const fs = require('node:fs');

/**
 * Makes an empty file for counts. Any user may write it, as the privileged tests run as other users.
 * @param {string} path
 */
function startCountFile(path) {
  fs.writeFileSync(path, '');
  fs.chmodSync(path, 0o666);
}

module.exports = { startCountFile };
