const {
  buildScript,
  configWith,
  documented,
  esbuild,
  rolldown,
  rollup,
  runBundle,
  vite,
  WORKING,
} = require('./bundlers');

async function expectToWork(entry, build) {
  const start = [process.execPath, entry];
  expect(await runBundle({ build, start, shipsModules: true })).toEqual(WORKING);
}

test('a bundle from esbuild works with the package left in node_modules', () =>
  expectToWork('main.js', (cwd) => {
    esbuild(cwd, 'main.js', '--platform=node', documented('--external:libc-env'), '--outdir=out');
  }));

test('a bundle from webpack works with the package left in node_modules', () =>
  expectToWork('main.js', (cwd) => {
    const setting = "externals: [/^libc-env/], externalsType: 'commonjs'";
    buildScript(cwd, 'run-webpack.js', configWith(cwd, 'webpack-external.config.js', setting));
  }));

test('a bundle from Rollup works with the package left in node_modules', () =>
  expectToWork('main.mjs', (cwd) => {
    rollup(cwd, configWith(cwd, 'rollup-external.config.mjs', 'external: [/^libc-env/]'));
  }));

test('a bundle from Rolldown works with the package left in node_modules', () =>
  expectToWork('main.mjs', (cwd) => {
    rolldown(cwd, configWith(cwd, 'rolldown-external.config.mjs', 'external: [/^libc-env/]'));
  }));

test('a server build of Vite works with the package left in node_modules', () =>
  expectToWork('main.mjs', (cwd) => vite(cwd)));
