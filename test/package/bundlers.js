// Each setting of docs/bundling.md, in the real bundler.
const { deepStrictEqual: same, match, throws } = require('node:assert');
const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { fixture, root, run, SLOW } = require('../support/child');
const { asDocumented } = require('../support/docs');
const { writeFile } = require('../support/folders');
const { install, tarball } = require('./tarball');

const documented = (text) => asDocumented('docs/bundling.md', text);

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

// The same as an ES module, for the bundlers that take nothing else.
const AS_MODULE = APPLICATION.replace(
  "require('libc-env/register');",
  "import 'libc-env/register'; import 'libc-env/locale'; import fs from 'node:fs';",
)
  .replace(/const (\{.*\}) = require\('libc-env'\)/, "import $1 from 'libc-env'")
  .replace(/.*require\('libc-env\/locale'\);/, '')
  .replace("require('node:fs')", 'fs');

const BANNER =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const node = (cwd, ...args) => run(process.execPath, args, { cwd, ...SLOW });
const newerNode = (cwd, ...args) => run(fromNpm('node-24/bin/node'), args, { cwd, ...SLOW });

function esbuild(cwd, entry, flags) {
  run(join(root, 'node_modules/.bin/esbuild'), [entry, '--bundle', ...flags], { cwd });
}

function esbuildModule(cwd, out, ...more) {
  const flags = documented('--platform=node --loader:.node=copy').split(' ');
  esbuild(cwd, 'main.mjs', [...flags, '--format=esm', `--outfile=${out}/main.mjs`, ...more]);
  return [process.execPath, 'main.mjs'];
}

/** For Rollup and Rolldown, which take the same configuration. */
function roll(program, settings, cwd, out) {
  const config = `export default { input: 'main.mjs', output: { dir: '${out}', entryFileNames: 'main.mjs' }, ${settings} };`;
  newerNode(cwd, fromNpm(program, 'users'), '-c', writeFile(join(cwd, 'config.mjs'), config));
  return [process.execPath, 'main.mjs'];
}

function vite(settings, cwd, out) {
  writeFile(join(cwd, 'vite.config.mjs'), `export default { ${settings} };`);
  node(cwd, fromNpm('vite/bin/vite.js'), 'build', '--ssr', 'main.mjs', '--outDir', out);
  return [process.execPath, 'main.mjs'];
}

async function webpack(settings, context, path) {
  const config = {
    context,
    entry: './main.js',
    target: 'node',
    mode: 'production',
    output: { path },
  };
  const stats = await require('node:util').promisify(require(fromNpm('webpack')))({
    ...config,
    ...settings,
  });
  same(stats.compilation.errors, []);
  return [process.execPath, 'main.js'];
}

// Each of these two lists builds the application into `out`, and returns the command that runs it there.

const LEAVING_IT_OUT = {
  esbuild(cwd, out) {
    esbuild(cwd, 'main.js', [
      '--platform=node',
      documented('--external:libc-env'),
      `--outdir=${out}`,
    ]);
    return [process.execPath, 'main.js'];
  },
  webpack(cwd, out) {
    const settings = documented("externals: [/^libc-env/], externalsType: 'commonjs'");
    return webpack(eval(`({ ${settings} })`), cwd, out);
  },
  rollup: (cwd, out) =>
    roll('rollup/dist/bin/rollup', documented('external: [/^libc-env/]'), cwd, out),
  rolldown: (cwd, out) =>
    roll(
      'rolldown/bin/cli.mjs',
      `platform: 'node', ${documented('external: [/^libc-env/]')}`,
      cwd,
      out,
    ),
  vite: (cwd, out) => vite('', cwd, out),
};

const TAKING_IT_ALONG = {
  async nft(cwd, out) {
    const { nodeFileTrace } = require(fromNpm('@vercel/nft'));
    const { fileList } = await nodeFileTrace([join(cwd, 'main.js')], { base: cwd });
    for (const file of fileList) fs.cpSync(join(cwd, file), join(out, file));
    return [process.execPath, 'main.js'];
  },
  webpack(cwd, out) {
    const rules = [{ test: /\.node$/, loader: fromNpm(documented('node-loader')) }];
    return webpack({ module: { rules } }, cwd, out);
  },
  ncc(cwd, out) {
    node(cwd, fromNpm('@vercel/ncc/dist/ncc/cli.js'), 'build', 'main.js', '--no-cache', '-o', out);
    return [process.execPath, 'index.js'];
  },
  esbuild(cwd, out) {
    esbuild(cwd, 'main.js', [
      ...documented('--platform=node --loader:.node=copy').split(' '),
      `--outdir=${out}`,
    ]);
    return [process.execPath, 'main.js'];
  },
  'esbuild-esm'(cwd, out) {
    const [command, ...args] = esbuildModule(cwd, out);
    throws(
      () => run(command, args, { cwd: out }),
      /\nThis bundle is an ES module.*banner: import \{ createRequire/,
    );
    documented(`--banner:js="${BANNER}"`);
    return esbuildModule(cwd, out, `--banner:js=${BANNER}`);
  },
  rolldown: (cwd, out) =>
    roll(
      'rolldown/bin/cli.mjs',
      documented("platform: 'node', moduleTypes: { '.node': 'copy' }"),
      cwd,
      out,
    ),
  vite: (cwd, out) =>
    vite(
      documented(
        "ssr: { noExternal: true }, build: { ssrEmitAssets: true, rolldownOptions: { moduleTypes: { '.node': 'copy' } } }",
      ),
      cwd,
      out,
    ),
  bun(cwd, out) {
    const args = ['build', '--compile', 'main.js', '--outfile', join(out, 'tool')];
    run(fromNpm('@oven/bun-linux-x64/bin/bun'), args, { cwd, ...SLOW });
    return [join(out, 'tool')];
  },
};

function newProject(folder) {
  const project = join(folder, 'project');
  install(project, tarball(), ['--ignore-scripts']);
  return project;
}

/** The project is gone before the bundle runs. Its node_modules is shipped only if the package was left out. */
async function bundleAndRun(build, isLeftOut, folder) {
  const project = newProject(folder);
  const elsewhere = join(folder, 'deployed');
  const out = join(elsewhere, 'out');
  writeFile(join(project, 'main.js'), APPLICATION);
  writeFile(join(project, 'main.mjs'), AS_MODULE);
  const [command, ...args] = await build(project, out);
  if (isLeftOut) fs.renameSync(join(project, 'node_modules'), join(elsewhere, 'node_modules'));
  fs.rmSync(project, { recursive: true });

  // The application's own addons, wherever a relative path of ours would lead.
  for (const place of [elsewhere, out]) {
    for (const path of ['build/Release/addon.node', 'prebuilds/linux-x64/libc-env.glibc.node']) {
      if (!fs.existsSync(join(place, path))) fs.cpSync(fixture('empty.node'), join(place, path));
    }
  }
  const { stdout } = run(command, [...args, fixture('probe.node')], { cwd: out });
  same(JSON.parse(stdout), ['a', 'b', 9, build === TAKING_IT_ALONG.bun ? '0.5' : '0,5', true]);
}

// The route is rendered as the application is built, so no server needs to listen.
function next(folder) {
  const cwd = newProject(folder);
  const modules = fromNpm('.', 'users');
  // Its bundler follows no link out of the project.
  for (const name of fs.readdirSync(modules).filter((each) => !each.startsWith('.'))) {
    fs.cpSync(join(modules, name), join(cwd, 'node_modules', name), { recursive: true });
  }
  const route = `
    import { execSync } from 'node:child_process';
    import { ENV } from 'libc-env';
    export const dynamic = 'force-static';
    export const GET = () => new Response(ENV.with({ V: 'seen' }, () => execSync('printenv V')));`;
  writeFile(join(cwd, 'app/look/route.js'), route);
  writeFile(
    join(cwd, 'next.config.js'),
    `module.exports = { ${documented("serverExternalPackages: ['libc-env']")} };`,
  );
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' };
  run(process.execPath, ['node_modules/next/dist/bin/next', 'build'], { cwd, env, ...SLOW });
  match(fs.readFileSync(join(cwd, '.next/server/app/look.body'), 'utf8'), /^seen\n$/);
}

const stepsFor = (builds, suffix, isLeftOut) =>
  Object.entries(builds).map(([name, build]) => [
    name + suffix,
    (folder) => bundleAndRun(build, isLeftOut, folder),
  ]);

const BUNDLING = Object.fromEntries([
  ...stepsFor(LEAVING_IT_OUT, '-external', true),
  ...stepsFor(TAKING_IT_ALONG, '', false),
  ['next', next],
]);

module.exports = { BUNDLING };
