const { fromNpm } = require('../../scripts/tools');
const {
  buildScript,
  configWith,
  documented,
  esbuild,
  rolldown,
  runBundle,
  runTool,
  vite,
  WORKING,
} = require('./bundlers');

const BANNER =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

async function expectToWork(entry, build) {
  expect(await runBundle({ build, start: [process.execPath, entry] })).toEqual(WORKING);
}

function esbuildWithBinary(cwd, ...args) {
  esbuild(cwd, ...documented('--platform=node --loader:.node=copy').split(' '), ...args);
}

function esbuildModule(cwd, ...flags) {
  esbuildWithBinary(cwd, 'main.mjs', '--format=esm', '--outfile=out/main.mjs', ...flags);
}

test('the files that @vercel/nft lists work without the rest of node_modules', () =>
  expectToWork('main.js', (cwd) => buildScript(cwd, 'run-nft.js')));

test('a bundle from webpack takes the binary along', () =>
  expectToWork('main.js', (cwd) => {
    buildScript(cwd, 'run-webpack.js', configWith(cwd, 'webpack-binary.config.js', 'node-loader'));
  }));

test('a bundle from ncc takes the binary along', () =>
  expectToWork('index.js', (cwd) => {
    const ncc = fromNpm('@vercel/ncc/dist/ncc/cli.js');
    runTool(cwd, [process.execPath, ncc, 'build', 'main.js', '--no-cache', '-o', 'out']);
  }));

test('a CommonJS bundle from esbuild takes the binary along', () =>
  expectToWork('main.js', (cwd) => esbuildWithBinary(cwd, 'main.js', '--outdir=out')));

test('an ES module from esbuild takes the binary along if it has the banner', () =>
  expectToWork('main.mjs', (cwd) => {
    documented(`--banner:js="${BANNER}"`);
    esbuildModule(cwd, `--banner:js=${BANNER}`);
  }));

test('an ES module from esbuild without the banner fails, and the error gives the banner', async () => {
  const running = runBundle({ build: esbuildModule, start: [process.execPath, 'main.mjs'] });
  await expect(running).rejects.toThrow(
    /\nThis bundle is an ES module.*banner: import \{ createRequire/,
  );
});

test('a bundle from Rolldown takes the binary along', () =>
  expectToWork('main.mjs', (cwd) => {
    const setting = "platform: 'node', moduleTypes: { '.node': 'copy' }";
    rolldown(cwd, configWith(cwd, 'rolldown-binary.config.mjs', setting));
  }));

test('a server build of Vite takes the binary along', () =>
  expectToWork('main.mjs', (cwd) => {
    const setting =
      "ssr: { noExternal: true }, build: { ssrEmitAssets: true, rolldownOptions: { moduleTypes: { '.node': 'copy' } } }";
    vite(cwd, '--config', configWith(cwd, 'vite-binary.config.mjs', setting));
  }));

test('an executable that Bun compiles takes the binary along', async () => {
  function build(cwd) {
    const bun = fromNpm('@oven/bun-linux-x64/bin/bun');
    runTool(cwd, [bun, 'build', '--compile', 'main.js', '--outfile', 'out/tool']);
  }
  // The application does not load libc-env/locale on Bun.
  const expected = { ...WORKING, halfInGerman: '0.5' };
  expect(await runBundle({ build, start: ['./tool'] })).toEqual(expected);
});
