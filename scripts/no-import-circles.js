// An ESLint rule against circles of imports. The usual plugins pass over `import type`, but two
// files that need each other's types cannot be read one after the other either.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, relative, resolve } = require('node:path');
const { preProcessFile } = require('typescript');

/** @type {(from: string, specifier: string) => string[]} */
function toFile(from, specifier) {
  const path = resolve(dirname(from), `${specifier}.ts`);
  return specifier.startsWith('.') && existsSync(path) ? [path] : [];
}

/** @type {Map<string, string[]>} */
const importsByFile = new Map();

/** @param {string} file */
function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = preProcessFile(readFileSync(file, 'utf8'));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => toFile(file, fileName)),
    );
  }
  return importsByFile.get(file) ?? [];
}

/** @type {(from: string, to: string) => boolean} */
function leadsTo(from, to) {
  const reached = new Set([from]);
  for (const file of reached) {
    for (const next of importsOf(file)) reached.add(next);
  }
  return reached.has(to);
}

/** @type {import('eslint').Rule.RuleModule} */
module.exports = {
  create: (context) => ({
    /** @param {import('estree').ImportDeclaration} node */
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration'(node) {
      const { cwd, filename } = context;
      for (const file of toFile(filename, String(node.source.value))) {
        if (!leadsTo(file, filename)) continue;
        context.report({ node, message: `${relative(cwd, file)} leads back to this file.` });
      }
    },
  }),
};
