// Builds dist/. A file for each module would double the load time, so all that the entry points
// import goes into one, dist/library.js, and they share it.
const fs = require('node:fs');
const { join } = require('node:path');
const { generateDtsBundle } = require('dts-bundle-generator');
const esbuild = require('esbuild');

const root = join(__dirname, '..');
const ENTRIES = ['index', 'register', 'jest'];

// So that `require` and Node's default import give the class itself, to extend.
const DEFAULT_AS_MODULE = 'module.exports = Object.assign(module.exports.default, module.exports);';

/** @type {esbuild.BuildOptions} */
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  external: ['#libc-env/*'],
  logLevel: 'warning',
};

/** Builds the entry points, and returns the modules that they import. */
async function buildEntries() {
  /** @type {Set<string>} */
  const imported = new Set();
  /** @type {esbuild.Plugin} */
  const fromLibrary = {
    name: 'from-library',
    setup(build) {
      build.onResolve({ filter: /^\.\// }, ({ kind, path }) => {
        if (kind === 'entry-point') return undefined;
        imported.add(path);
        return { path: './library.js', external: true };
      });
    },
  };
  for (const name of ENTRIES) {
    const footer = { js: name === 'jest' ? DEFAULT_AS_MODULE : '' };
    const entryPoints = [`src/${name}.ts`];
    await esbuild.build({ ...COMMON, entryPoints, footer, outdir: 'dist', plugins: [fromLibrary] });
  }
  return [...imported].sort();
}

/** One file for each entry point, with only what its exports name. */
function buildDeclarations() {
  const entries = ENTRIES.map((name) => ({
    filePath: join(root, `src/${name}.ts`),
    libraries: { allowedTypesLibraries: ['node'] },
    output: { noBanner: true, exportReferencedTypes: false },
  }));
  const options = { preferredConfigPath: join(root, 'tsconfig.json') };
  generateDtsBundle(entries, options).forEach((text, index) => {
    fs.writeFileSync(join(root, `dist/${ENTRIES[index]}.d.ts`), text);
  });
}

async function main() {
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
  const modules = await buildEntries();
  const contents = modules.map((path) => `export * from '${path}';`).join('\n');
  const stdin = { contents, resolveDir: join(root, 'src') };
  await esbuild.build({ ...COMMON, stdin, outfile: 'dist/library.js' });
  buildDeclarations();
}

void main();
