// A project whose Babel config depends on NODE_ENV, and whose tests write that variable.
const fs = require('node:fs');
const { join } = require('node:path');

const filesIn = (folder) =>
  fs
    .readdirSync(join(__dirname, 'fixtures', folder))
    .map((name) => [name, fs.readFileSync(join(__dirname, 'fixtures', folder, name), 'utf8')]);

const SETTINGS = {
  commonjs: { setupFiles: ['./setup.js'] },
  modules: { testMatch: ['**/*.test.mjs'], transform: { '\\.mjs$': 'babel-jest' } },
};

/** The project's files by name. `kind` is `commonjs` or `modules`, and `config` is for Jest. */
function babelProject(kind, config) {
  const settings = { testSequencer: './order.cjs', ...SETTINGS[kind], ...config };
  return {
    ...Object.fromEntries([...filesIn('common'), ...filesIn(kind)]),
    'jest.config.json': JSON.stringify(settings),
  };
}

module.exports = { babelProject };
