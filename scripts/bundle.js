// Builds dist/. Loading costs by the file and by the token, so dist/library.js is one file of just
// what `libc-env` needs at once. The entry points and the parts that load on demand all share it.
const fs = require('node:fs');
const { join, relative, resolve } = require('node:path');
const { generateDtsBundle } = require('dts-bundle-generator');
const esbuild = require('esbuild');

const root = join(__dirname, '..');
const ENTRIES = ['index', 'register', 'jest'];

// So that `require` and Node's default import give the class itself, to extend.
const DEFAULT_AS_MODULE = 'module.exports = Object.assign(module.exports.default, module.exports);';

/** @type {esbuild.BuildOptions & { metafile: true }} */
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  external: ['#libc-env/*'],
  metafile: true,
  logLevel: 'warning',
};

/** @param {esbuild.OnResolveArgs} request */
const sourceOf = ({ resolveDir, path }) => `${resolve(resolveDir, path)}.ts`;

/** The sources that get a file of their own, by its name. */
const parts = new Map(ENTRIES.map((name) => [name, join(root, `src/${name}.ts`)]));
/** The sources in the library. */
const inLibrary = new Set();
/** What the parts import from it, and from which source. */
const imported = new Map();

/**
 * A `require` of a source, as against an `import`, makes that source a part.
 * @type {esbuild.Plugin}
 */
const onDemand = {
  name: 'on-demand',
  setup(build) {
    build.onResolve({ filter: /^\./ }, (request) => {
      if (request.kind !== 'require-call') return undefined;
      const name = String(request.path.split('/').at(-1));
      parts.set(name, sourceOf(request));
      return { path: `./${name}.js`, external: true };
    });
  },
};

/** @type {esbuild.Plugin} */
const fromLibrary = {
  name: 'from-library',
  setup(build) {
    build.onResolve({ filter: /^\./ }, (request) => {
      if (request.kind !== 'import-statement' || !inLibrary.has(sourceOf(request)))
        return undefined;
      const statements = fs
        .readFileSync(request.importer, 'utf8')
        .matchAll(/^(?:im|ex)port \{([^}]*)\} from '(.*)'/gm);
      for (const [, names, path] of statements) {
        const values =
          path === request.path
            ? String(names)
                .split(',')
                .map((name) => name.trim())
            : [];
        for (const name of values.filter((each) => /^\w+$/.test(each)))
          imported.set(name, sourceOf(request));
      }
      return { path: './library.js', external: true };
    });
  },
};

/** @param {string[]} names */
function writeIndex(names) {
  const lines = [
    "'use strict';",
    "const library = require('./library.js');",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    ...names.sort().map((name) => `exports.${name} = library.${name};`),
  ];
  fs.writeFileSync(join(root, 'dist/index.js'), `${lines.join('\n')}\n`);
}

async function buildScripts() {
  const trial = await esbuild.build({
    ...COMMON,
    entryPoints: ['src/index.ts'],
    write: false,
    plugins: [onDemand],
  });
  for (const path of Object.keys(trial.metafile.inputs)) inLibrary.add(join(root, path));

  for (const [name, source] of parts) {
    const footer = { js: name === 'jest' ? DEFAULT_AS_MODULE : '' };
    const plugins = [onDemand, fromLibrary];
    await esbuild.build({
      ...COMMON,
      entryPoints: [source],
      outfile: `dist/${name}.js`,
      footer,
      plugins,
    });
    // It only passes names on, and esbuild's helpers for that take a tenth of the load time.
    if (name === 'index') writeIndex([...imported.keys()]);
  }

  // Plain properties, where `export` would make getters. None of them is ever reassigned.
  const imports = [...imported].map(
    ([name, source]) => `import { ${name} } from ${JSON.stringify(`./${relative(root, source)}`)};`,
  );
  const contents = `'use strict'; ${imports.sort().join('')} module.exports = { ${[...imported.keys()].sort().join()} };`;
  const stdin = { contents, resolveDir: root };
  await esbuild.build({ ...COMMON, stdin, outfile: 'dist/library.js', plugins: [onDemand] });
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
void buildScripts().then(buildDeclarations);
