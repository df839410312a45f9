// RUNTIME threads.js main|worker plain|view FILE: saves the log of twin.js in that thread.
const fs = require('node:fs');
const { isMainThread, Worker } = require('node:worker_threads');
const { run } = require('../support/child');
const { withFolder } = require('../support/folders');
const { compare, play } = require('./twin');

function checkTwin(thread, [command, ...args] = [process.execPath], cwd) {
  return withFolder((folder) => {
    const [log, control] = ['view', 'plain'].map((mode) => {
      run(command, [...args, 'test/view/threads.js', thread, mode, `${folder}/log`], { cwd });
      return JSON.parse(fs.readFileSync(`${folder}/log`, 'utf8'));
    });
    compare(log, control);
  });
}

function main([thread, mode, output]) {
  if (thread === 'worker' && isMainThread) {
    new Worker(__filename, { argv: [thread, mode, output] });
    return;
  }
  if (mode === 'view') require('libc-env/register');
  const getenv = mode === 'view' ? require('../fixtures/probe').getenv : undefined;
  const log = play({ isReal: isMainThread && !process.versions.bun, getenv });
  fs.writeFileSync(output, JSON.stringify(log));
}

module.exports = { checkTwin };

if (require.main === module) main(process.argv.slice(2));
