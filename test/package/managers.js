// Each line of docs/installing.md, in the real package manager.
const { match, strictEqual: is, throws } = require('node:assert');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { fixture, root, run, SLOW } = require('../support/child');
const { asDocumented, filesIn } = require('../support/docs');
const { writeFile } = require('../support/folders');
const { gitUrl, tarball } = require('./tarball');

const PAGE = 'docs/installing.md';

const MAIN = `
  const probe = { exports: {} };
  process.dlopen(probe, ${JSON.stringify(fixture('probe.node'))});
  require('libc-env').ENV.set('V', 'seen');
  console.log(probe.exports.getenv('V'));`;

/** A project, and a function that runs a line there with these tools, on a Node that all accept. */
function project(folder, tools, files = {}) {
  const cwd = join(folder, 'project');
  const all = { 'package.json': '{ "private": true }', 'main.js': MAIN, ...files };
  for (const [name, text] of Object.entries(all)) writeFile(join(cwd, name), text);
  for (const [name, path] of Object.entries(tools)) {
    const start = path.endsWith('.js') ? 'node ' : '';
    fs.chmodSync(
      writeFile(join(folder, 'bin', name), `#!/bin/sh\nexec ${start}${path} "$@"\n`),
      0o755,
    );
  }
  // Without what the npm that runs these tests has set, but for where Node's headers are.
  const outer = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_nodedir)/.test(name),
  );
  const env = {
    ...Object.fromEntries(outer),
    PATH: `${join(folder, 'bin')}:${dirname(fromNpm('node-24/bin/node'))}:${process.env.PATH}`,
    YARN_GLOBAL_FOLDER: join(folder, 'yarn'),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    DO_NOT_TRACK: '1',
  };
  return (line) => {
    const { stdout, stderr } = run('sh', ['-ec', line], { cwd, env, ...SLOW });
    return stdout + stderr;
  };
}

const withTarball = (line) => asDocumented(PAGE, line).replace('./libc-env-0.1.0.tgz', tarball());

/** `start` runs a program of the project's, and `exec` one of its dependencies' commands. */
function expectItWorks(shell, start, exec) {
  is(shell(`${start} main.js`), 'seen\n');
  match(
    shell(`${exec} libc-env trace node -e 'process.env.LD_LIBRARY_PATH = 1'`),
    /1 write came too late/,
  );
}

const npm12 = () => ({ npm: fromNpm('npm/bin/npm-cli.js', 'users') });

const MANAGERS = {
  npm12(folder) {
    const shell = project(folder, npm12());
    shell(withTarball('npm install ./libc-env-0.1.0.tgz'));
    expectItWorks(shell, 'node', 'npm exec --no --');
  },

  'npm12-git'(folder) {
    const shell = project(folder, npm12());
    const line = asDocumented(PAGE, 'npm install --allow-git=root git+URL');
    shell(line.replace('git+URL', gitUrl(join(folder, 'repository'))));
    expectItWorks(shell, 'node', 'npm exec --no --');
  },

  pnpm(folder) {
    const tools = { pnpm: fromNpm('@pnpm/exe.linux-x64/pnpm', 'users') };
    const files = { 'pnpm-workspace.yaml': filesIn(PAGE)['pnpm-workspace.yaml'] };
    const shell = project(folder, tools, files);
    shell(withTarball('pnpm add ./libc-env-0.1.0.tgz'));
    expectItWorks(shell, 'node', 'pnpm exec');
  },

  'bun-add'(folder) {
    const shell = project(folder, { bun: fromNpm('@oven/bun-linux-x64/bin/bun') });
    shell(withTarball('bun add ./libc-env-0.1.0.tgz'));
    expectItWorks(shell, 'bun', 'bun run');
  },

  yarn(folder) {
    const files = {
      'yarn.lock': '',
      'a.test.js': `test('a', () => { process.env.V = 'seen'; expect(require('libc-env').getenv('V')).toBe('seen'); });`,
    };
    const shell = project(
      folder,
      { yarn: fromNpm('@yarnpkg/cli-dist/bin/yarn.js', 'users') },
      files,
    );
    const registry = run('npm', ['config', 'get', 'registry']).stdout.trim();
    shell(`yarn config set npmRegistryServer ${registry}`);
    shell(withTarball('yarn add libc-env@./libc-env-0.1.0.tgz'));
    expectItWorks(shell, 'yarn node', 'yarn');

    const { version } = require(join(root, 'node_modules/jest/package.json'));
    const jest = 'yarn jest --env=libc-env/jest';
    shell(`yarn add --dev jest@${version}`);
    throws(() => shell(jest), /Add it to your project's own devDependencies/);
    shell(`${asDocumented(PAGE, 'yarn add --dev jest-environment-node')}@${version}`);
    match(shell(jest), /1 passed/);
  },
};

module.exports = { MANAGERS };
