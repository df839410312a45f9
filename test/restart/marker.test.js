// The variable through which a run tells the next one that it has restarted.
const { root, run } = require('../support/child');
const { withFolder, writeFile } = require('../support/folders');

const LOAD = `require(${JSON.stringify(root)})`;

function outputWithMarkerOfAnotherProcess(source) {
  return withFolder((folder) => {
    const env = { ...process.env, LIBC_ENV_RESTARTED: '1 0 0' };
    return run(process.execPath, [writeFile(`${folder}/main.js`, source)], { env }).stdout;
  });
}

test('a program that inherits the marker of another process still restarts', async () => {
  const source = `${LOAD}.restartWith({ EARLY: 'set' }); console.log(process.env.EARLY);`;
  expect(await outputWithMarkerOfAnotherProcess(source)).toBe('set\n');
});

test('a worker that loads the package first leaves the marker for the main thread', async () => {
  const source = `
    const { Worker } = require('node:worker_threads');
    const worker = new Worker(${JSON.stringify(LOAD)}, { eval: true });
    worker.on('exit', () => console.log(process.env.LIBC_ENV_RESTARTED));`;
  expect(await outputWithMarkerOfAnotherProcess(source)).toBe('1 0 0\n');
});
