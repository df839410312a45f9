// npm run test:package [-- STEP...]: installs the package as users do, outside the checkout.
const { deepStrictEqual: same, match, ok, strictEqual: is, throws } = require('node:assert');
const fs = require('node:fs');
const { join, sep } = require('node:path');
const { root, run } = require('../support/child');
const { brokenLinks } = require('../support/docs');
const { withFolder, writeFile } = require('../support/folders');
const { defineSteps } = require('../support/steps');
const { BUNDLING } = require('./bundlers');
const { MANAGERS } = require('./managers');
const { gitUrl, install, npm, tarball } = require('./tarball');

const USE = `
  import assert from 'node:assert';
  import { createRequire } from 'node:module';
  import { env } from 'node:process';
  import * as imported from 'libc-env';
  import { ENV, KeyError } from 'libc-env';
  const require = createRequire(import.meta.url);
  const probe = require(${JSON.stringify(join(root, 'test/fixtures/probe'))});

  const names = Object.keys(require('libc-env'));
  assert.strictEqual(names.length, 13);
  for (const name of names) assert.strictEqual(imported[name], require('libc-env')[name], name);
  assert.throws(() => ENV.fetch('NOT_SET'), KeyError);
  ENV.set('BY_ENV', 'a');
  env.BY_VIEW = 'b';
  assert.throws(() => (env.BY_VIEW = '\\0'), { code: 'ERR_INVALID_ARG_VALUE' });
  assert.deepStrictEqual([probe.getenv('BY_ENV'), probe.getenv('BY_VIEW')], ['a', 'b']);
  console.log(Object.keys(require.cache).find((path) => /libc-env.(build|prebuilds).*node$/.test(path)));`;

/** Uses the installed package, and checks in which of its folders the binary was. */
function use(cwd, folder) {
  const args = ['--import', 'libc-env/register', writeFile(join(cwd, 'use.mjs'), USE)];
  const binary = run(process.execPath, args, { cwd }).stdout.trim();
  ok(binary.startsWith(join(cwd, 'node_modules/libc-env', folder) + sep), binary);
  for (const load of ['require', 'await import']) {
    const source = `${load}('libc-env/vitest'), ${load}('libc-env/locale');
      process.env.LC_ALL = 'de_DE.UTF-8', console.log((0.5).toLocaleString());`;
    const type = `--input-type=${load === 'require' ? 'commonjs' : 'module'}`;
    is(run(process.execPath, [type, '-e', source], { cwd }).stdout, '0,5\n');
  }
  const traced = run(
    join(cwd, 'node_modules/.bin/libc-env'),
    ['trace', 'node', '-e', 'process.env.LD_LIBRARY_PATH = 1'],
    { cwd },
  );
  match(traced.stderr, /1 write came too late/);
  const installed = fs.readdirSync(join(cwd, 'node_modules')).filter((name) => name[0] !== '.');
  is(installed.join(' '), 'libc-env node-addon-api node-gyp-build');
  return `loaded ${binary.slice(cwd.length + 1)}`;
}

const withoutCompiler =
  (...flags) =>
  (cwd) => {
    install(cwd, tarball(), flags, { ...process.env, CC: 'false', CXX: 'false' });
    return use(cwd, 'prebuilds');
  };

function withoutPrebuild(cwd) {
  install(cwd, tarball(), ['--ignore-scripts']);
  fs.rmSync(join(cwd, 'node_modules/libc-env/prebuilds'), { recursive: true });
  npm(['rebuild', 'libc-env'], { cwd });
  return use(cwd, 'build');
}

function fromGit(folder) {
  const project = join(folder, 'project');
  install(project, gitUrl(join(folder, 'repository')), []);
  return use(project, 'prebuilds');
}

function checkLinks(cwd) {
  install(cwd, tarball(), ['--ignore-scripts']);
  const home = join(cwd, 'node_modules/libc-env');
  same(brokenLinks(home), []);
  // That the check can fail.
  fs.rmSync(join(home, 'docs/performance.svg'));
  same(brokenLinks(home), ['docs/performance.md ](performance.svg)']);
}

const inFolders = (steps) =>
  Object.fromEntries(Object.entries(steps).map(([name, step]) => [name, () => withFolder(step)]));

function checkRejectsCppLibrary(folder) {
  const path = join(folder, 'linux-x64/libc-env.glibc.node');
  fs.mkdirSync(join(path, '..'));
  run('strip', [join(root, 'build/Release/addon.node'), '-o', path]);
  const check = () => run(process.execPath, [join(root, 'scripts/check-prebuilds.js'), path]);
  throws(check, /needs libstdc\+\+/);
}

const lint =
  (...args) =>
  () =>
    void npm(['exec', '--no', '--', ...args, tarball()], { cwd: root });

defineSteps(module, {
  'scripts-off': () => withFolder(withoutCompiler('--ignore-scripts')),
  'scripts-on': () => withFolder(withoutCompiler()),
  source: () => withFolder(withoutPrebuild),
  git: () => withFolder(fromGit),
  ...inFolders(MANAGERS),
  ...inFolders(BUNDLING),
  links: () => withFolder(checkLinks),
  'prebuild-check': () => withFolder(checkRejectsCppLibrary),
  publint: lint('publint', '--strict'),
  attw: lint('attw'),
});
