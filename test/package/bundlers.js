// Runs the settings of docs/bundling.md in the real bundlers. Each bundler writes to out/ in `cwd`.
const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { shellEnv } = require('../platforms/shell-env');
const { fixture, root, run, SLOW } = require('../support/child');
const { asDocumented } = require('../support/docs');
const { withFolder } = require('../support/folders');
const { install, tarball } = require('./tarball');

const documented = (text) => asDocumented('docs/bundling.md', text);

/** Returns `file`, after checking that both it and the page have this setting. */
function configWith(cwd, file, setting) {
  const withoutLayout = (text) => text.replace(/[\s,]/g, '');
  const config = fs.readFileSync(join(cwd, file), 'utf8');
  expect(withoutLayout(config)).toContain(withoutLayout(documented(setting)));
  return file;
}

function runTool(cwd, [command, ...args], variables) {
  run(command, args, { cwd, env: shellEnv(variables), ...SLOW });
}

function esbuild(cwd, ...args) {
  runTool(cwd, [join(root, 'node_modules/.bin/esbuild'), '--bundle', ...args]);
}

/** Runs a script of the project that requires its bundler, which is installed in tools/. */
function buildScript(cwd, ...args) {
  runTool(cwd, [process.execPath, ...args], { NODE_PATH: fromNpm('.') });
}

/** Rollup and Rolldown take the same command line, and need a newer Node than 20. */
function roll(cwd, program, config) {
  runTool(cwd, [fromNpm('node-24/bin/node'), fromNpm(program, 'users'), '-c', config]);
}

const rollup = (cwd, config) => roll(cwd, 'rollup/dist/bin/rollup', config);
const rolldown = (cwd, config) => roll(cwd, 'rolldown/bin/cli.mjs', config);

function vite(cwd, ...flags) {
  const args = ['build', '--ssr', 'main.mjs', '--outDir', 'out', ...flags];
  runTool(cwd, [process.execPath, fromNpm('vite/bin/vite.js'), ...args]);
}

/** The application's own addons, wherever a relative path in the package would lead. */
function placeDecoys(folder) {
  for (const path of ['build/Release/addon.node', 'prebuilds/linux-x64/libc-env.glibc.node']) {
    if (!fs.existsSync(join(folder, path))) fs.cpSync(fixture('empty.node'), join(folder, path));
  }
}

/**
 * Calls `build(cwd)` in a project with the application of fixtures/bundled, runs the command `start`
 * in its output, and resolves to what the application reports. The project is gone by then, and its
 * node_modules too unless `shipsModules` is set.
 */
function runBundle({ build, start, shipsModules = false }) {
  return withFolder((folder) => {
    const project = join(folder, 'project');
    fs.cpSync(join(__dirname, 'fixtures/bundled'), project, { recursive: true });
    install(project, tarball(), ['--ignore-scripts']);
    build(project);

    const deployed = join(folder, 'deployed');
    fs.mkdirSync(deployed);
    for (const name of shipsModules ? ['out', 'node_modules'] : ['out']) {
      fs.renameSync(join(project, name), join(deployed, name));
    }
    fs.rmSync(project, { recursive: true });

    const cwd = join(deployed, 'out');
    placeDecoys(deployed);
    placeDecoys(cwd);
    const [command, ...args] = [...start, fixture('probe.node')];
    return JSON.parse(run(command, args, { cwd, env: shellEnv() }).stdout);
  });
}

/** What the application reports if every feature works. */
const WORKING = { seenByLibc: ['a', 'b'], hourInTokyo: 9, halfInGerman: '0,5', hasRestarted: true };

module.exports = {
  buildScript,
  configWith,
  documented,
  esbuild,
  rolldown,
  rollup,
  runBundle,
  runTool,
  vite,
  WORKING,
};
