const { execFileSync } = require('node:child_process');

/** The entries of the environment that a child process gets. */
function childEnvironment(options) {
  const [command, ...args] =
    process.platform === 'win32'
      ? [process.execPath, '-p', 'Object.entries(process.env).map((e) => e.join("=")).join("\\n")']
      : ['/usr/bin/env'];
  const stdio = ['ignore', 'pipe', 'pipe'];
  return execFileSync(command, args, { ...options, encoding: 'utf8', stdio }).split('\n');
}

module.exports = { childEnvironment };
