// Real libraries, each beside a control in which plain process.env fails. They read a variable
// once, so every case has a process of its own.
const { dirname, join } = require('node:path');
const { root, run } = require('../support/child');
const { withFolder, writeFile } = require('../support/folders');
const { runJest } = require('../support/jest');
const { inChild } = require('../support/remote');

// Without it, sharp forces one thread on glibc.
const env = { ...process.env, MALLOC_ARENA_MAX: '2', VIPS_CONCURRENCY: undefined };

/** What `fn` returns in a worker that has not registered, and in one that has. */
function plainAndRegistered(fn, data) {
  return ['', 'require("libc-env/register");'].map((setup) =>
    inChild(({ inWorker }, args) => inWorker(...args), {
      data: [`(tools, data) => { ${setup} return (${fn})(tools, data); }`, data],
      env,
    }),
  );
}

test("libvips follows a worker's ENV.set in the README's example", () => {
  const { stdout } = run(process.execPath, [join(root, 'examples/vips-concurrency.js')]);
  expect(stdout).toMatch(/process\.env +libvips reports \d+ \(ignored\)/);
  expect(stdout).toMatch(/ENV\.set +libvips reports 13 \(seen\)/);
});

test("libvips sees a worker's write to process.env once the worker has registered", () => {
  const [plain, registered] = plainAndRegistered(() => {
    process.env.VIPS_CONCURRENCY = '13';
    return require('sharp').concurrency();
  });
  expect(plain).not.toBe(13);
  expect(registered).toBe(13);
});

test("libvips sees a Jest test's write to process.env once the test has registered", async () => {
  const files = {
    'vips.test.js': `test('threads', () => {
      process.env.VIPS_CONCURRENCY = '13';
      expect(require('sharp').concurrency()).toBe(13);
    });`,
  };
  await expect(runJest(files, {}, env)).rejects.toThrow(/Expected: 13\s+Received: \d/);
  await expect(runJest(files, { setupFiles: ['libc-env/register'] }, env)).resolves.toMatch(
    /1 passed/,
  );
});

test('Pango draws with the fonts that FONTCONFIG_FILE names', () =>
  withFolder((folder) => {
    const fonts = join(dirname(require.resolve('dejavu-fonts-ttf/package.json')), 'ttf');
    const [mono, serif] = ['DejaVuSansMono.ttf', 'DejaVuSerif.ttf'].map((font, index) => {
      const only = join(folder, `fonts${index}`);
      require('node:fs').cpSync(join(fonts, font), join(only, font));
      const config = `<fontconfig><dir>${only}</dir><cachedir>${folder}</cachedir></fontconfig>`;
      const draw = async (_, file) => {
        Object.assign(process.env, { FONTCONFIG_FILE: file, PANGOCAIRO_BACKEND: 'fontconfig' });
        const image = require('sharp')({ text: { text: 'iiiiiiiiii', dpi: 200 } });
        return (await image.raw().toBuffer({ resolveWithObject: true })).info.width;
      };
      const [plain, registered] = plainAndRegistered(draw, writeFile(`${only}.conf`, config));
      return { plain, registered };
    });
    expect(mono.plain).toBe(serif.plain);
    expect(mono.registered).toBeGreaterThan(1.5 * serif.registered);
  }));

const withDotenvFile = (fn) =>
  withFolder((folder) => fn(writeFile(join(folder, '.env'), 'FROM_FILE=loaded\n')));

test('what dotenv loads in a worker reaches native code once the worker has registered', () =>
  withDotenvFile((path) => {
    const throughProcessEnv = ({ probe }, path) => {
      require('dotenv').config({ path, quiet: true });
      return [process.env.FROM_FILE, probe.getenv('FROM_FILE')];
    };
    expect(plainAndRegistered(throughProcessEnv, path)).toEqual([
      ['loaded', null],
      ['loaded', 'loaded'],
    ]);
  }));

test("what dotenv loads reaches native code when ENV is dotenv's processEnv option", () =>
  withDotenvFile((path) => {
    const throughOption = ({ ENV, probe }, path) => {
      require('dotenv').config({ path, quiet: true, processEnv: ENV });
      return probe.getenv('FROM_FILE');
    };
    expect(plainAndRegistered(throughOption, path)).toEqual(['loaded', 'loaded']);
  }));
