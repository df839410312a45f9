// Runs the examples in the docs. A block that starts with `// name.js` is a file of one project,
// and a script must print what its `// =>` comments say.
const { root, run } = require('../support/child');
const { testIf } = require('../support/conditions');
const { brokenLinks, filesIn, read } = require('../support/docs');
const { withProject } = require('../support/folders');
const { runJest } = require('../support/jest');

const PAGES = [
  'README.md',
  ...['api', 'recipes', 'restarting', 'testing'].map((name) => `docs/${name}.md`),
];
const files = filesIn(...PAGES);
const scripts = Object.keys(files).filter((name) => files[name].includes('// =>'));
const env = { ...process.env, PORT: undefined, TZ: 'UTC', FORCE_COLOR: '0' };

test('no JavaScript example escapes these tests', () => {
  // test/runners/recipes.js runs those of the page on tests.
  const inRunners = [...Object.keys(filesIn('docs/testing.md')), 'settings.test.js'];
  const imported = ['settings.mjs'];
  expect(scripts.length + inRunners.length + imported.length).toBe(
    PAGES.map((page) => read(page))
      .join('')
      .match(/^```js$/gm).length,
  );
});

for (const name of scripts) {
  const isPosixOnly = ['pool.js', 'startup.js', 'locale.js'].includes(name);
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
  const config = "module.exports = { testEnvironment: 'libc-env/jest' };";
  const project = {
    ...files,
    'jest.config.js': config,
    'first.test.js': isolated,
    'second.test.js': isolated,
  };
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

test('every link leads to a file, and to a heading in it', () => {
  expect(brokenLinks(root)).toEqual([]);
});
