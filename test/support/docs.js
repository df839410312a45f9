const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { root } = require('./child');

const read = (path, home = root) => readFileSync(join(home, path), 'utf8').replaceAll('\r', '');

/** The code blocks of these pages that start with `// name.js`, by that name. */
function filesIn(...pages) {
  const blocks = pages
    .map((page) => read(page))
    .join('')
    .matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n.*?)^```/gms);
  return Object.fromEntries(Array.from(blocks, ([, source, name]) => [name, source]));
}

/** Returns `text`, and throws unless the page has it. So a test runs what the page says. */
function asDocumented(page, text) {
  if (!read(page).includes(text)) throw new Error(`${page} does not say: ${text}`);
  return text;
}

function toAnchor(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}

/** The links in the pages under `home` that lead to no file there, or to no heading in it. */
function brokenLinks(home) {
  const inDocs = readdirSync(join(home, 'docs')).map((name) => `docs/${name}`);
  const anchorsOf = (page) =>
    Array.from(read(page, home).matchAll(/^#+ (.*)/gm), ([, text]) => toAnchor(text));
  return ['README.md', 'CONTRIBUTING.md', ...inDocs].flatMap((page) =>
    [...read(page, home).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isGood =
          existsSync(join(home, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return isGood ? [] : `${page} ${link}`;
      },
    ),
  );
}

module.exports = { asDocumented, brokenLinks, filesIn, read };
