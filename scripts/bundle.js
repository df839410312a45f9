// Builds dist/. src/library.ts and all that it imports become one file, as loading costs by the
// file. Each entry point is a few lines that require it.
const fs = require('node:fs');
const { join } = require('node:path');
const { generateDtsBundle } = require('dts-bundle-generator');
const esbuild = require('esbuild');

const root = join(__dirname, '..');
const ENTRIES = ['index', 'register', 'jest', 'vitest', 'locale'];

/** @type {Record<string, string>} */
const FOOTERS = {
  // Plain properties in place of esbuild's getters, which are slower and cannot be spied on.
  index:
    "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
  // So that `require` and Node's default import give the class itself, to extend.
  jest: 'module.exports = Object.assign(module.exports.default, module.exports);',
};

/** @param {string} name */
function buildScript(name) {
  esbuild.buildSync({
    absWorkingDir: root,
    entryPoints: [`src/${name}.ts`],
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    external: ['#libc-env/*', './library'],
    footer: { js: FOOTERS[name] ?? '' },
    logLevel: 'warning',
  });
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

fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
['library', ...ENTRIES].forEach(buildScript);
buildDeclarations();
