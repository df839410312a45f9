const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/** The environment that a child process gets. Through a file, as pipes fail under Wine. */
function childEnvironment(options) {
  const file = join(tmpdir(), `libc-env-child-${process.pid}`);
  const output = fs.openSync(file, 'w');
  const [command, ...args] =
    process.platform === 'win32'
      ? [process.execPath, '-p', 'Object.entries(process.env).map((e) => e.join("=")).join("\\n")']
      : ['/usr/bin/env'];
  const { status, error } = spawnSync(command, args, {
    ...options,
    stdio: ['ignore', output, output],
  });
  fs.closeSync(output);
  const text = fs.readFileSync(file, 'utf8');
  fs.rmSync(file);
  if (status !== 0) throw error ?? new Error(`The child ended with ${status}`);
  return text.split('\n');
}

module.exports = { childEnvironment };
