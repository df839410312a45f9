// Builds dist/index.js as one file: a file for each module would double the load time.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const esbuild = require('esbuild');

/** @param {string} file */
const fromNodeGypBuild = (file) => readFileSync(require.resolve(`node-gyp-build/${file}`), 'utf8');

/**
 * node-gyp-build's resolver, unchanged, as a function of its globals. src/addon/loader.ts says why.
 * @type {esbuild.Plugin}
 */
const wrapNodeGypBuild = {
  name: 'wrap-node-gyp-build',
  setup(build) {
    const namespace = 'wrapped';
    build.onResolve({ filter: /^wrapped:node-gyp-build$/ }, ({ path }) => ({ path, namespace }));
    build.onLoad({ filter: /^/, namespace }, () => ({
      contents: `/*! node-gyp-build\n${fromNodeGypBuild('LICENSE')}*/
        export default function (module, require, process) {
          ${fromNodeGypBuild('node-gyp-build.js')}
        }`,
    }));
  },
};

void esbuild.build({
  absWorkingDir: join(__dirname, '..'),
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.js',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['bun:jsc'],
  plugins: [wrapNodeGypBuild],
  logLevel: 'warning',
});
