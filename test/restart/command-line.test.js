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

const MOVES_FIRST = { MOVES: 'before loading' };

test.each([
  {
    when: 'PWD names a folder that is gone',
    variables: { ...MOVES_FIRST, PWD: join(root, 'no such folder') },
  },
  {
    when: 'Node is too old to have getBuiltinModule',
    firstLines: 'delete process.getBuiltinModule;',
    variables: MOVES_FIRST,
  },
  {
    when: 'the program has taken a flag and an argument, and another argument looks like the script',
    firstLines: 'process.execArgv.pop(); process.argv.pop();',
    args: ['index.js', 'last'],
  },
  {
    when: 'a flag and the -- after the script are hidden from the program',
    firstLines: 'process.execArgv.pop(); process.argv.splice(2, 1);',
    args: ['--', 'last'],
    variables: MOVES_FIRST,
  },
  {
    when: "a launcher has put another program's path in argv",
    firstLines: "process.argv[1] = require('node:path').resolve('otel/index.js');",
  },
])('a restart runs the same script in the same folder if $when', (row) =>
  withFolder((app) => {
    const { firstLines = '', args = [], variables } = row;
    writeFile(join(app, 'src/index.js'), firstLines + REPORT);
    writeFile(join(app, 'otel/index.js'), PRELOAD);
    const [first, ...later] = runsOf(['--no-warnings', 'src/index.js', ...args], app, variables);
    expect(later).toEqual([first]);
  }),
);

testNeeding('symbolicLinks', 'startingEnvironment')(
  "a restart finds its folder if the runtime resolves the script's link, as Bun does",
  () =>
    withFolder((folder) => {
      const app = layOut(folder);
      const likeBun = "process.versions.bun = '1.3.0'; process.argv[1] = __filename;";
      writeFile(join(app, 'src/index.js'), likeBun + REPORT);
      const [first, ...later] = runsOf(['link.js'], app, { ...MOVES_FIRST, PWD: app });
      expect(later).toEqual([first]);
    }),
);

testNeeding('posixShell')('a program restarts in a folder that has been removed', () =>
  withFolder((folder) => {
    const program = `console.log('run'); require(process.argv[2]).restartWith({ EARLY: 'e' });`;
    const main = writeFile(join(folder, 'main.js'), program);
    const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$@"';
    const args = ['-c', script, '-', process.execPath, main, root];
    expect(run('sh', args, { cwd: folder }).stdout).toBe('run\nrun\n');
  }),
);
