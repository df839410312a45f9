// Bundles an application, and runs the result with no node_modules in reach.
const { deepStrictEqual: same } = require('node:assert');
const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { fixture, root, run, SLOW } = require('../support/child');
const { writeFile } = require('../support/folders');

// The probe's path is an argument, so that no bundler takes it along.
const APPLICATION = `
  require('libc-env/register');
  const { checkpoint, ENV, restartWith } = require('libc-env');
  restartWith({ EARLY: 'e' });
  const probe = { exports: {} };
  process.dlopen(probe, process.argv.at(-1));
  ENV.BY_ENV = 'a';
  process.env.BY_VIEW = 'b';
  const hour = ENV.with({ TZ: 'Asia/Tokyo' }, () => new Date(0).getHours());
  if (!process.versions.bun) require('libc-env/locale');
  const { restore } = checkpoint();
  ENV.update({ LC_ALL: 'de_DE', BY_ENV: 'undone' });
  const half = (0.5).toLocaleString();
  restore();
  const started = require('node:fs').readFileSync('/proc/self/environ', 'latin1').includes('EARLY=e');
  console.log(JSON.stringify([...['BY_ENV', 'BY_VIEW'].map(probe.exports.getenv), hour, half, started]));`;

const node = (cwd, ...args) => run(process.execPath, args, { cwd, ...SLOW });

/** Each builds `main.js` into `out`, and returns the command that runs it there. */
const BUNDLERS = {
  async nft(cwd, out) {
    const { nodeFileTrace } = require(fromNpm('@vercel/nft'));
    const { fileList } = await nodeFileTrace([join(cwd, 'main.js')], { base: cwd });
    for (const file of fileList) fs.cpSync(join(cwd, file), join(out, file));
    return [process.execPath, 'main.js'];
  },
  async webpack(context, path) {
    const rules = [{ test: /\.node$/, loader: fromNpm('node-loader') }];
    const config = { context, entry: './main.js', target: 'node', mode: 'production' };
    const stats = await require('node:util').promisify(require(fromNpm('webpack')))({
      ...config,
      output: { path },
      module: { rules },
    });
    same(stats.compilation.errors, []);
    return [process.execPath, 'main.js'];
  },
  ncc(cwd, out) {
    node(cwd, fromNpm('@vercel/ncc/dist/ncc/cli.js'), 'build', 'main.js', '--no-cache', '-o', out);
    return [process.execPath, 'index.js'];
  },
  esbuild(cwd, out) {
    const flags = ['--bundle', '--platform=node', '--loader:.node=copy', `--outdir=${out}`];
    run(join(root, 'node_modules/.bin/esbuild'), ['main.js', ...flags], { cwd });
    return [process.execPath, 'main.js'];
  },
  bun(cwd, out) {
    const args = ['build', '--compile', 'main.js', '--outfile', join(out, 'tool')];
    run(fromNpm('@oven/bun-linux-x64/bin/bun'), args, { cwd, ...SLOW });
    return [join(out, 'tool')];
  },
};

/** `project` has the package installed, and is gone before the bundle runs. */
async function bundleAndRun(bundler, project, elsewhere) {
  writeFile(join(project, 'main.js'), APPLICATION);
  const out = join(elsewhere, 'out');
  const [command, ...args] = await BUNDLERS[bundler](project, out);
  fs.rmSync(project, { recursive: true });

  // The application's own addons, wherever a relative path of ours would lead.
  for (const folder of [elsewhere, out]) {
    for (const path of ['build/Release/addon.node', 'prebuilds/linux-x64/libc-env.glibc.node']) {
      if (!fs.existsSync(join(folder, path))) fs.cpSync(fixture('empty.node'), join(folder, path));
    }
  }
  const { stdout } = run(command, [...args, fixture('probe.node')], { cwd: out });
  same(JSON.parse(stdout), ['a', 'b', 9, bundler === 'bun' ? '0.5' : '0,5', true]);
}

module.exports = { bundleAndRun, BUNDLERS };
