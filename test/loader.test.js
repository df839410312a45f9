const { join, relative } = require('node:path');
const { root, run } = require('./support/child');
const { testOnGlibc } = require('./support/conditions');
const { copyPackage, withFolder, writeFile } = require('./support/folders');

const BINARIES = [
  'prebuilds/darwin-x64+arm64/libc-env.node',
  'prebuilds/linux-arm64/libc-env.glibc.node',
  'prebuilds/linux-x64/libc-env.glibc.node',
  'prebuilds/linux-x64/libc-env.musl.node',
  'prebuilds/win32-x64/libc-env.node',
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
      require.extensions['.node'] = (_, file) => process.stdout.write(file);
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
])('on %s the loader picks its own prebuild', async (target, index) => {
  expect(await chosen(target)).toBe(BINARIES[index]);
});

for (const env of [
  { LIBC_ENV_PREBUILD: '$RIVAL' },
  { npm_config_arch: process.arch === 'x64' ? 'arm64' : 'x64' },
  { npm_config_platform: 'darwin' },
  ...(process.arch === 'x64' ? [{ LIBC: 'musl' }] : []),
]) {
  testOnGlibc(`${Object.keys(env)} redirects plain node-gyp-build, but not us`, async () => {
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

test.each([
  ['missing', () => {}, /No native build was found for platform=/],
  ['broken', (folder) => writeFile(join(folder, 'build/Release/addon.node'), 'x'), /addon\.node/],
])('a %s binary is explained', (_, prepare, cause) =>
  withFolder((folder) => {
    prepare(copyPackage(folder));
    const load = () => run(process.execPath, ['-e', 'require(process.argv[1])', folder]);
    expect(load).toThrow(`prebuilds/${process.platform}-${process.arch} under ${folder}`);
    expect(load).toThrow('"npm rebuild libc-env"');
    expect(load).toThrow(new RegExp(`Cause: .*${cause.source}`, 's'));
  }),
);
