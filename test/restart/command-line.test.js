// The second run of a restart must have the command line and the folder of the first.
const fs = require('node:fs');
const { join } = require('node:path');
const fc = require('fast-check');
const { root, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { withFolder, writeFile } = require('../support/folders');

const REPORT = `require(${JSON.stringify(join(__dirname, 'fixtures/report-start.js'))});`;
const PRELOAD = '(global.preloads ??= []).push(__filename);';

const SCRIPTS = [
  ...['index.js', './index.js', 'index', '.', './', 'src/index.js', 'src/index', 'src', 'src/'],
  ...['src/../src/index.js', 'bin/myapp', 'link.js', 'linked/index.js', '../myapp/index.js'],
];
const FLAGS = [
  ['-r', './otel/index.js'],
  ['--require', './otel/index'],
  ['--require=./otel/index.js'],
  ['--import', './otel/index.js'],
  ['--import=./otel/index.js'],
  ['--conditions', 'index.js'],
  ['--conditions=myapp'],
  ['-C', 'src'],
  ['--no-warnings'],
];
const ARGUMENTS = [...SCRIPTS, 'myapp', 'other/index.js', '--', '-r', '--x=index.js', '', 'a b'];

const commandLines = fc.record({
  flags: fc.array(fc.constantFrom(...FLAGS), { maxLength: 3 }),
  separator: fc.constantFrom([], ['--']),
  script: fc.constantFrom(...SCRIPTS),
  isScriptRepeated: fc.boolean(),
  args: fc.array(fc.constantFrom(...ARGUMENTS), { maxLength: 3 }),
  moves: fc.constantFrom('never', 'before loading', 'after loading'),
});

/** Returns the folder of the application. */
function layOut(folder) {
  const app = join(folder, 'myapp');
  for (const path of ['index.js', 'src/index.js', 'bin/myapp']) writeFile(join(app, path), REPORT);
  writeFile(join(app, 'otel/index.js'), PRELOAD);
  fs.symlinkSync('src/index.js', join(app, 'link.js'));
  fs.symlinkSync('src', join(app, 'linked'));
  return app;
}

/** What each run reports. */
function runsOf(args, cwd, variables) {
  const env = { PACKAGE: root, ELSEWHERE: join(cwd, 'otel'), ...variables };
  const { stdout } = run(process.execPath, args, { cwd, env });
  return stdout.trim().split('\n').map(JSON.parse);
}

const testWithLinks = testNeeding('symbolicLinks');

testWithLinks('a restart keeps execArgv, argv and the folder, whatever the command line', () =>
  withFolder((folder) => {
    const app = layOut(folder);
    const property = fc.property(commandLines, (line) => {
      const repeated = line.isScriptRepeated ? [join(app, line.script)] : [];
      const args = [
        ...line.flags.flat(),
        ...line.separator,
        line.script,
        ...repeated,
        ...line.args,
      ];
      // A path that leads up does not tell where it began; the last test covers that.
      const moves = line.script.startsWith('..') ? 'after loading' : line.moves;
      const [first, ...later] = runsOf(args, app, { MOVES: moves });
      expect(later).toEqual([first]);
    });
    fc.assert(property, { seed: 33, numRuns: 60 });
  }),
);

test.each([
  [['-r', './otel/index.js', 'src/index.js']],
  [['--require=./otel/index.js', 'src/index.js']],
  [['--import', './otel/index.js', 'src/index.js']],
  [['.', 'myapp']],
])('a restart does not take another argument for the script in %j', (args) =>
  withFolder((folder) => {
    const app = join(folder, 'myapp');
    for (const path of ['index.js', 'src/index.js']) writeFile(join(app, path), REPORT);
    writeFile(join(app, 'otel/index.js'), PRELOAD);
    // The control is a caller that has set the variable itself.
    const [control] = runsOf(args, app, { EARLY: 'e' });
    expect(runsOf(args, app, {})).toEqual([control, control]);
  }),
);

test('a script above the starting folder restarts, though the program moved before loading', () =>
  withFolder((folder) => {
    writeFile(join(folder, 'main.js'), REPORT);
    const app = join(folder, 'myapp');
    writeFile(join(app, 'otel/index.js'), PRELOAD);
    const args = ['-C', 'main.js', '../main.js', 'main.js'];
    const [first, second] = runsOf(args, app, { MOVES: 'before loading' });
    expect([second.execArgv, second.argv]).toEqual([first.execArgv, first.argv]);
  }));
