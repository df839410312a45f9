// Plays test/view/twin.js inside a runner.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { withFolder } = require('../support/folders');
const { compare } = require('../view/twin');

const source = readFileSync(require.resolve('../view/twin'), 'utf8');

/** A test file that saves its log. It holds the source, so that `process` is the sandbox's. */
const TWIN = (log, options) => `
  const { play } = ((module) => { ${source}; return module.exports; })({});
  test('random operations', () => {
    const log = play({ ...${JSON.stringify(options)}, getenv: native && probe.getenv });
    require('node:fs').writeFileSync(${JSON.stringify(log)}, JSON.stringify(log));
  }, 60000);`;

/** Calls `play(log, isControl)` twice, and compares the two logs. */
function withTwinLogs(play) {
  return withFolder(async (folder) => {
    const logs = [];
    for (const isControl of [false, true]) {
      const log = join(folder, String(isControl));
      await play(log, isControl);
      logs.push(JSON.parse(readFileSync(log, 'utf8')));
    }
    compare(...logs);
  });
}

module.exports = { TWIN, withTwinLogs };
