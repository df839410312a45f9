const { rmSync } = require('node:fs');

module.exports = () => {
  rmSync(process.env.LIBC_ENV_RUN_FOLDER, { recursive: true, force: true });
};
