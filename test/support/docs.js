const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./child');

const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r', '');

/** The code blocks of these pages that start with `// name.js`, by that name. */
function filesIn(...pages) {
  const blocks = pages
    .map(read)
    .join('')
    .matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n.*?)^```/gms);
  return Object.fromEntries(Array.from(blocks, ([, source, name]) => [name, source]));
}

module.exports = { filesIn, read };
