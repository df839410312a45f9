// The time zone in a Node that does not export V8's function for resetting Date.
const fs = require('node:fs');
const { join } = require('node:path');
const { addonPath } = require('../support/addon');
const { fixture, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { withProject } = require('../support/folders');

/** Misspells the function's name in the project's copy of the addon, so that it is not found. */
function hideDateReset(project) {
  const path = join(project, 'node_modules/libc-env', addonPath);
  const binary = fs.readFileSync(path, 'latin1');
  expect(binary.includes('DateTimeConfiguration')).toBe(true);
  fs.writeFileSync(path, binary.replaceAll('DateTimeConfig', 'datetimeconfig'), 'latin1');
}

function reportHours(probePath) {
  const { checkpoint, ENV } = require('libc-env');
  const hour = () => new Date(0).getHours();
  const hours = { system: hour() };

  ENV.TZ = 'Pacific/Chatham';
  hours.set = hour();

  const saved = checkpoint();
  ENV.TZ = 'America/Lima';
  hours.changed = hour();
  require(probePath).setenv('TZ', 'Pacific/Chatham');
  saved.restore();
  hours.restored = hour();

  ENV.delete('TZ');
  hours.removed = hour();
  console.log(JSON.stringify(hours));
}

// On Windows only Node can set the zone in any case, and macOS refuses a binary that was edited.
testNeeding('workerTimeZone', 'elfLoader')(
  'where the addon cannot reset Date, Date still follows a write, a checkpoint and a removal of TZ',
  () =>
    withProject({ 'main.js': `(${reportHours})(process.argv[2]);` }, (cwd) => {
      hideDateReset(cwd);
      const args = ['main.js', fixture('probe.node')];
      const { system, ...hours } = JSON.parse(run(process.execPath, args, { cwd, env: {} }).stdout);
      expect(hours).toEqual({ set: 12, changed: 19, restored: 12, removed: system });
    }),
);
