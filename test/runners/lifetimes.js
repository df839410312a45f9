// Vitest's threads over more than one run: a rerun in watch mode, and a file that has to be killed.
const { deepStrictEqual: same } = require('node:assert');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { fixture, run } = require('../support/child');
const { withProject } = require('../support/folders');

const LOOK = `
  import fs from 'node:fs';
  import { createRequire } from 'node:module';
  const probe = createRequire(import.meta.url)(${JSON.stringify(fixture('probe.node'))});
  const inLibc = () => ['LEAK', 'OVER', 'GONE'].map((name) => probe.getenv(name) ?? '-').join();`;

const TEST = `${LOOK}
  test('logs what it finds, and writes', () => {
    const shown = ['LEAK', 'OVER', 'GONE'].map((name) => process.env[name] ?? '-');
    fs.appendFileSync('log', shown + ' ' + inLibc() + '\\n');
    Object.assign(process.env, { LEAK: 'x', OVER: 'x' });
    delete process.env.GONE;
    if (!fs.existsSync('hang')) return;
    fs.rmSync('hang');
    for (;;);
  });`;

const driver = (modules, pool) => `${LOOK}
  import { createVitest } from '${pathToFileURL(join(modules, 'vitest/dist/node.js'))}';
  const until = async (holds) => { while (!holds()) await new Promise((done) => setTimeout(done, 10)); };
  const log = () => fs.appendFileSync('log', 'between ' + inLibc() + '\\n');
  const vitest = await createVitest('test', {
    watch: true, globals: true, pool: '${pool}', setupFiles: ['libc-env/vitest'],
    env: { OVER: 'config' }, reporters: [{}], teardownTimeout: 500,
  });
  await vitest.start();
  log();
  const files = await vitest.globTestSpecifications();
  await vitest.rerunTestSpecifications(files);
  log();

  fs.writeFileSync('hang', '');
  const hanging = vitest.rerunTestSpecifications(files).catch(() => {});
  await until(() => !fs.existsSync('hang'));
  log();
  // The first asks, and the second kills.
  vitest.cancelCurrentRun('keyboard-input');
  await vitest.cancelCurrentRun('keyboard-input');
  await hanging;
  await until(() => !probe.getenv('LEAK'));
  log();
  await vitest.rerunTestSpecifications(files);
  console.log(fs.readFileSync('log', 'utf8'));
  process.exit(0);`;

async function checkLifetimes(modules, node = process.execPath) {
  const IN_FILE = '-,config,shell -,config,shell';
  const BETWEEN = 'between -,shell,shell';
  for (const pool of ['threads', 'vmThreads']) {
    await withProject({ 'a.test.mjs': TEST, 'driver.mjs': driver(modules, pool) }, (cwd) => {
      const env = { PATH: process.env.PATH, OVER: 'shell', GONE: 'shell' };
      const lines = run(node, ['driver.mjs'], { cwd, env }).stdout.trim().split('\n');
      same(lines, [IN_FILE, BETWEEN, IN_FILE, BETWEEN, IN_FILE, 'between x,x,-', BETWEEN, IN_FILE]);
    });
  }
}

module.exports = { checkLifetimes };
