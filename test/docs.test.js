// Runs the examples in the docs. A block that starts with `// name.js` is a file of one project,
// and a script must print what its `// =>` comments say.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { root, run } = require('./support/child');
const { testIf } = require('./support/conditions');
const { withProject } = require('./support/folders');
const { runJest } = require('./support/jest');

const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r', '');
const pages = ['README.md', 'docs/api.md', 'docs/recipes.md', 'docs/restarting.md']
  .map(read)
  .join('');
const blocks = pages.matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n.*?)^```/gms);
const files = Object.fromEntries(Array.from(blocks, ([, source, name]) => [name, source]));
const scripts = Object.keys(files).filter((name) => files[name].includes('// =>'));
const env = { ...process.env, PORT: undefined, TZ: 'UTC', FORCE_COLOR: '0' };

test('no JavaScript example escapes these tests', () => {
  const underJest = Object.keys(files).filter((name) => /^jest\.|\.test\.js$/.test(name));
  expect(scripts.length + underJest.length).toBe(pages.match(/^```js$/gm).length);
});

for (const name of scripts) {
  const isPosixOnly = ['zones.js', 'paths.js', 'startup.js'].includes(name);
  testIf(!isPosixOnly || process.platform !== 'win32', 'POSIX')(name, () =>
    withProject(files, (cwd) => {
      const promised = Array.from(files[name].matchAll(/\/\/ => (.*\n)/g), ([, line]) => line);
      expect(run(process.execPath, [name], { cwd, env }).stdout).toBe(promised.join(''));
    }),
  );
}

test("the Jest recipe passes, and keeps one file's writes from the next", async () => {
  const isolated = `test('starts clean', () => {
    expect(process.env.LEFT_BEHIND).toBeUndefined();
    process.env.LEFT_BEHIND = 'x';
  });`;
  const project = { ...files, 'first.test.js': isolated, 'second.test.js': isolated };
  await expect(runJest(project, {}, env)).resolves.toMatch(/Test Suites: 3 passed, 3 total/);
  const configured = (config) => ({ ...project, 'jest.config.js': `module.exports = ${config}` });
  const onlyRegistered = configured("{ setupFiles: ['libc-env/register'] }");
  await expect(runJest(onlyRegistered, {}, env)).rejects.toThrow(/Received: "x"/);
  const inJsdom = configured(
    "{ testEnvironment: './jest.jsdom.js', testRegex: '(first|second).test' }",
  );
  await expect(runJest(inJsdom, {}, env)).resolves.toMatch(/Test Suites: 2 passed, 2 total/);
});

test('the privileged page shows the examples as they are', () => {
  expect(read('docs/privileged.md')).toContain(read('examples/launcher.js'));
  expect(read('docs/privileged.md')).toContain(read('examples/privileged.js'));
});

test('the reference names every export and every member', () => {
  const members = read('src/env/types.ts').matchAll(/^ {2}readonly (\w+)/gm);
  const names = [...Object.keys(require('libc-env')), ...Array.from(members, ([, name]) => name)];
  const reference = read('docs/api.md');
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name) => !new RegExp(`[\`{] ?${name}\\b`).test(reference))).toEqual([]);
});
