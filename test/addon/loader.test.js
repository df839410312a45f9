const fs = require('node:fs');
const { delimiter, join, relative } = require('node:path');
const { has } = require('../support/abilities');
const { fixture, root, run } = require('../support/child');
const { copyPackage, withFolder, writeFile } = require('../support/folders');

const BINARIES = [
  'prebuilds/darwin-x64+arm64/libc-env.node',
  'prebuilds/linux-arm64/libc-env.glibc.node',
  'prebuilds/linux-x64/libc-env.glibc.node',
  'prebuilds/linux-x64/libc-env.musl.node',
  'prebuilds/win32-x64/libc-env.node',
  'prebuilds/linux-arm64/libc-env.musl.node',
];

/** Which of these stand-ins `load` asks Node for, in a process that poses as `target`. */
function chosen(target, { env = {}, before = '', load = 'require(folder)' } = {}) {
  return withFolder((folder) => {
    copyPackage(folder);
    for (const path of [...BINARIES, 'rival/build/Release/rival.node'])
      writeFile(join(folder, path), '');
    const source = `
      const [folder, platform, arch, libc] = process.argv.slice(1);
      Object.defineProperties(process, { platform: { value: platform }, arch: { value: arch } });
      const { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) =>
        path === '/proc/self/maps' ? '/lib/ld-' + libc + '-x86_64.so.1' : readFileSync(path, ...rest);
      require.extensions['.node'] = (_, file) => (fs.writeSync(1, file), process.exit());
      ${before};
      ${load}`;
    const variables = Object.entries(env).map(([name, value]) => [
      name,
      value.replace('$RIVAL', join(folder, 'rival')),
    ]);
    const options = { cwd: root, env: Object.fromEntries(variables) };
    const { stdout } = run(process.execPath, ['-e', source, folder, ...target.split(' ')], options);
    return relative(folder, stdout).replaceAll('\\', '/');
  });
}

test.each([
  ['darwin arm64', 0],
  ['darwin x64', 0],
  ['linux arm64 glibc', 1],
  ['linux x64 glibc', 2],
  ['linux x64 musl', 3],
  ['win32 x64', 4],
  ['linux arm64 musl', 5],
])('on %s the loader picks its own prebuild', async (target, index) => {
  expect(await chosen(target)).toBe(BINARIES[index]);
});

for (const env of [
  { LIBC_ENV_PREBUILD: '$RIVAL' },
  { npm_config_arch: process.arch === 'x64' ? 'arm64' : 'x64' },
  { npm_config_platform: 'darwin' },
  ...(process.arch === 'x64' ? [{ LIBC: 'musl' }] : []),
]) {
  test(`${Object.keys(env)} redirects plain node-gyp-build, but not our loader`, async () => {
    const target = `linux ${process.arch} glibc`;
    const right = `prebuilds/linux-${process.arch}/libc-env.glibc.node`;
    expect(await chosen(target, { env, load: 'require("node-gyp-build")(folder)' })).not.toBe(
      right,
    );
    expect(await chosen(target, { env })).toBe(right);
    expect(await chosen(target, { env, before: 'require("node-gyp-build")' })).toBe(right);
  });
}

test('loading neither reads nor changes the environment, and changes nothing global', () => {
  const source = `
    const probe = require('./test/fixtures/probe');
    const touched = [];
    const note = (trap) => (...args) => (touched.push(args[1]), Reflect[trap](...args));
    const spy = (process.env = new Proxy(process.env, { get: note('get'), set: note('set'), deleteProperty: note('deleteProperty') }));
    const state = () => JSON.stringify([probe.entries?.(), probe.environAddress?.(), Reflect.ownKeys(globalThis).map(String), Reflect.ownKeys(process).map(String)]);
    const before = state();
    require('libc-env');
    // Node's own module loader looks at a few.
    const ours = touched.filter((name) => !/^(NODE_|WATCH_)/.test(String(name)));
    process.stdout.write(JSON.stringify([ours, process.env === spy, state() === before]));`;
  expect(run(process.execPath, ['-e', source], { cwd: root }).stdout).toBe('[[],true,true]');
});

const ADDON = 'build/Release/addon.node';
// As in a bundle, the library is then no module of its own, and finds the binary through `imports`.
const AS_IF_BUNDLED = 'require("node:module")._cache = new Proxy({}, { set: () => true })';
const load = (folder, flags = [], before = '') =>
  run(process.execPath, [...flags, '-p', `${before}; require(process.argv[1]).ENV.V`, folder], {
    env: { V: 'loaded' },
  }).stdout;

test('the addon loads when a test has stubbed process.platform and process.arch', () =>
  withFolder((folder) => {
    copyPackage(folder);
    for (const path of BINARIES) writeFile(join(folder, path), 'for another system');
    // The loader tries the prebuilds of every OS, but only those of the libc that it sees.
    const libc = has('proc') && !has('glibc') ? 'musl' : 'glibc';
    const prebuild = `prebuilds/linux-${process.arch}/libc-env.${libc}.node`;
    fs.cpSync(join(root, ADDON), join(folder, prebuild));
    const paths = JSON.stringify('a:b;c'.split(delimiter));
    for (const platform of ['win32', 'darwin', 'aix']) {
      const before = `
        Object.defineProperties(process, { platform: { value: '${platform}' }, arch: { value: 'ia32' } });
        assert.deepEqual(require(process.argv[1]).ENV.update({ P: 'a:b;c' }).getPaths('P'), ${paths})`;
      expect(load(folder, [], before)).toBe('loaded\n');
    }
  }));

test('a missing binary is explained, and no other is tried in its place', () =>
  withFolder((folder) => {
    fs.cpSync(fixture('empty.node'), join(copyPackage(folder), 'build/Release/other.node'));
    expect(() => load(folder)).toThrow(/no binary for it.*"npm rebuild libc-env".*bundler/);
  }));

test("a broken binary is explained, with the system's own error", () =>
  withFolder((folder) => {
    writeFile(join(copyPackage(folder), ADDON), 'x');
    expect(() => load(folder)).toThrow(/system refused it.*\r?\nCause: .*addon\.node/);
  }));

test('without /proc, a bundle tries the builds, the prebuilds of each libc, and then the rest', () =>
  withFolder((folder) => {
    const inOrder = [
      ADDON,
      'build/Debug/addon.node',
      'prebuilds/linux-x64/libc-env.glibc.node',
      'prebuilds/linux-x64/libc-env.musl.node',
      'prebuilds/darwin-arm64/libc-env.node',
      'prebuilds/darwin-x64/libc-env.node',
      'prebuilds/darwin-x64+arm64/libc-env.node',
      'prebuilds/linux-arm64/libc-env.glibc.node',
      'prebuilds/linux-arm64/libc-env.musl.node',
      'prebuilds/win32-arm64/libc-env.node',
      'prebuilds/win32-x64/libc-env.node',
    ].map((path) => writeFile(join(folder, path), ''));
    copyPackage(folder);
    const source = `
      Object.defineProperties(process, { platform: { value: 'linux' }, arch: { value: 'x64' } });
      const { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => readFileSync(path === '/proc/self/maps' ? '' : path, ...rest);
      const tried = [];
      require.extensions['.node'] = (_, file) => { tried.push(file); throw new Error('refused'); };
      ${AS_IF_BUNDLED};
      assert.throws(() => require(process.argv[1]), /system refused it/);
      JSON.stringify(tried)`;
    expect(JSON.parse(run(process.execPath, ['-p', source, folder]).stdout)).toEqual(inOrder);
  }));

test('on musl, the error for a missing binary names the libc', () =>
  withFolder((folder) => {
    const onMusl = `
      const { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) =>
        path === '/proc/self/maps' ? '/lib/ld-musl-x86_64.so.1' : readFileSync(path, ...rest)`;
    expect(() => load(copyPackage(folder), [], onMusl)).toThrow(
      `native addon for ${process.platform}-${process.arch} with musl.`,
    );
  }));

test('under --no-addons, the error names that flag', () => {
  expect(() => load(root, ['--no-addons'])).toThrow(/\nAddons are turned off.*drop --no-addons/);
});

test("if Deno refuses the binary, the error names Deno's flags", () => {
  const refuseAsDeno = `process.dlopen = () => {
    throw Object.assign(new Error('Requires ffi access'), { name: 'NotCapable' });
  }`;
  expect(() => load(root, [], refuseAsDeno)).toThrow(
    /\nDeno needs --allow-ffi.*\r?\nCause: Requires ffi access/,
  );
});

test('under the permission model, the error names the flag that is missing', () =>
  withFolder((folder) => {
    copyPackage(folder, ADDON);
    const model = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const mayRead = (...paths) => paths.map((path) => `--allow-fs-read=${join(folder, path)}`);
    const withoutAddons = () => load(folder, [model, ...mayRead('*')]);
    expect(withoutAddons).toThrow(/Error: libc-env could not.*\r?\nAddons are .*--allow-addons/);
    expect(withoutAddons).not.toThrow(/^[^"\n]*compiler/m);
    const onlyScripts = [model, '--allow-addons', ...mayRead('dist/*', 'package.json')];
    // Node 20 checks the permission when it resolves a path of `imports`.
    expect(() => load(join(folder, 'dist/index.js'), onlyScripts, AS_IF_BUNDLED)).toThrow(
      /\nThe permission model .*--allow-fs-read/,
    );
    expect(load(folder, [model, '--allow-addons', ...mayRead('*')])).toBe('loaded\n');
  }));
