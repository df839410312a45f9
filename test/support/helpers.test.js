// Jest imports the helpers into a process that has Jest's own arguments, and perhaps in a worker.
const fs = require('node:fs');
const { join } = require('node:path');
const { root, run } = require('./child');
const { withFolder, writeFile } = require('./folders');

const FOLDERS = ['conformance', 'copies', 'core', 'env', 'intl', 'restart', 'support', 'view'];

// slow-timeout.js is a setup file of Jest's, and nothing imports it.
const isHelper = (name) => /(?<!\.test|^slow-timeout)\.js$/.test(name);

function helpersIn(folder) {
  const home = join(root, 'test', folder);
  const names = fs.readdirSync(home).filter(isHelper);
  return names.map((name) => join(home, name));
}

const IMPORT_ALL = `
  const { isMainThread, Worker } = require('node:worker_threads');
  for (const helper of ${JSON.stringify(FOLDERS.flatMap(helpersIn))}) require(helper);
  if (isMainThread) new Worker(__filename, { argv: process.argv.slice(2) });
  else console.log('imported');`;

test('importing a helper prints nothing, overwrites no file and keeps no thread alive', () =>
  withFolder((folder) => {
    const program = writeFile(join(folder, 'import-all.js'), IMPORT_ALL);
    const namedFile = writeFile(join(folder, 'some.test.js'), 'untouched');
    const { stdout } = run(process.execPath, [program, '-i', 'view', namedFile]);
    expect(stdout).toBe('imported\n');
    expect(fs.readFileSync(namedFile, 'utf8')).toBe('untouched');
  }));
