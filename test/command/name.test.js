// The findings and the report of `libc-env trace --name`. test/runners/tracing follows the advice.
const { testNeeding } = require('../support/conditions');
const { asDocumented, read } = require('../support/docs');
const { withFolder } = require('../support/folders');
const { compile, libcEnv, script, testTracingWith, trace, traceName } = require('./tracing');

const testTracing = testNeeding('tracing', 'proc');

const LOAD = "const { ENV, restartWith } = require('libc-env');";
const WRITE = "process.env.SETTING = 's3cret';";
const READ = "probe.getenv('SETTING');";
const CHILD = "process.execPath, ['-e', 'process.env.SETTING']";

const about = (source, options) => traceName('SETTING', script(source), options);

testTracing.each([
  ['not-written', 'the only write changes nothing', 'delete process.env.SETTING;'],
  ['read-before-write', 'a library reads both before and after the write', READ + WRITE + READ],
  [
    'read-before-write',
    'a read comes before a removal that changes nothing',
    `process.env.SETTING; delete process.env.SETTING; ${WRITE}`,
  ],
  ['not-read', 'nothing follows the write', WRITE],
  [
    'not-read',
    'JavaScript only copies process.env after the write',
    `${WRITE} ({ ...process.env });`,
  ],
  [
    'not-read',
    "the only read is a second writer's own check",
    `${WRITE} process.env.SETTING += '2';`,
  ],
  [
    'not-read',
    'the only read comes after the scope has ended',
    `${LOAD} ENV.with({ SETTING: '1' }, () => {}); ${READ}`,
  ],
  [
    'not-read',
    "the child's env option leaves the variable out",
    `${WRITE} child_process.execFileSync(${CHILD}, { env: { ...process.env, SETTING: undefined } });`,
  ],
  [
    'read-after-write',
    "only the writer's own check comes before the write",
    `process.env.SETTING ??= '1'; ${READ}`,
  ],
  [
    'read-after-write',
    'JavaScript copies process.env and also reads the name',
    `${WRITE} ({ ...process.env }); process.env.SETTING;`,
  ],
  [
    'read-after-write',
    'JavaScript reads the name in a scope, and copies process.env outside it',
    `${LOAD} ({ ...process.env }); ENV.with({ SETTING: '1' }, () => ENV.SETTING); ({ ...process.env });`,
  ],
  [
    'read-after-write',
    'a grandchild reads it through a subshell',
    `${WRITE} child_process.execSync('(node -e process.env.SETTING; true); true');`,
  ],
])('the finding is %s if %s', async (finding, _, source) => {
  const result = await about(source);
  expect(result).toMatchObject({ status: 0, finding });
  expect(result.stderr + result.json).not.toContain('s3cret');
});

testTracing(
  'a child that was spawned just before the write is not said to have got it',
  async () => {
    const { finding, otherReads, report } = await about(`child_process.spawn(${CHILD}); ${WRITE}`, {
      env: { SETTING: 'old' },
    });
    expect(finding).not.toBe('read-after-write');
    expect(otherReads).toHaveLength(1);
    expect(report).not.toContain('Inherited by');
  },
);

testTracingWith('gcc')(
  'a child that was forked before the write is not said to have got it, however late it reads',
  () =>
    withFolder(async (folder) => {
      const source = `int main() {
      int written[2];
      char byte;
      pipe(written);
      if (fork() == 0) {
        read(written[0], &byte, 1);
        return !getenv("SETTING");
      }
      setenv("SETTING", "new", 1);
      write(written[1], "", 1);
      wait(NULL);
    }`;
      const program = compile(folder, 'main', source);
      const { finding, otherReads } = await traceName('SETTING', [program], {
        env: { SETTING: 'old' },
      });
      expect([finding, otherReads.length]).toEqual(['not-read', 1]);
    }),
);

testTracing(
  'a read in a later sibling process does not count as the arrival of a write',
  async () => {
    const line = 'node -e "process.env.SETTING = 1"; node -e process.env.SETTING';
    const { finding, report } = await traceName('SETTING', ['sh', '-c', line], {
      env: { SETTING: 'old' },
    });
    expect(finding).toBe('not-read');
    expect(report).toContain('Some readers missed the write');
  },
);

testTracing('the history names the process that a shell started with the variable', async () => {
  const { finding, report } = await traceName('SETTING', ['sh', '-c', 'SETTING=1 node -e 0']);
  expect(finding).toBe('not-written');
  expect(report).toMatch(/At the start not set Already set in node .* override: true/);
});

testTracing(
  'a start-up variable that a launcher writes before its execve is said to arrive',
  async () => {
    const command = ['env', 'LD_LIBRARY_PATH=/opt', 'sh', '-c', 'true'];
    expect(await traceName('LD_LIBRARY_PATH', command)).toMatchObject({
      finding: 'read-after-write',
      readsAfter: [{ who: 'the dynamic loader' }],
    });
  },
);

testTracing(
  'a write of LANG is read at the start even though LC_ALL kept ICU from asking for it',
  async () => {
    const command = script("process.env.LANG = 'de_DE.UTF-8'; process.env.LANG;");
    const { finding } = await traceName('LANG', command, { env: { LC_ALL: 'C' } });
    expect(finding).toBe('read-at-start');
  },
);

testTracing(
  'the report on a value that restartWith passed says that it arrives without a write',
  async () => {
    const { finding, report } = await about(`${LOAD} restartWith({ SETTING: '1' }); ${READ}`);
    expect(finding).toBe('not-written');
    expect(report).toMatch(/restarted with SETTING set.* arrives without a write/);
    expect(report).not.toContain('override');
  },
);

testTracing(
  'the report on a start-up variable that restartWith passed does not advise another restart',
  async () => {
    const command = script(`${LOAD} restartWith({ LC_ALL: 'C' });`);
    const { report } = await traceName('LC_ALL', command);
    expect(report).toContain('restarted with LC_ALL set');
    expect(report).not.toContain('restartWith({');
  },
);

testTracing(
  'the report on a variable that was set before a restart says that the restart may have passed a value',
  async () => {
    const source = `${LOAD} restartWith({ SETTING: 'new' });`;
    const { report } = await about(source, { env: { SETTING: 'old' } });
    expect(report).toMatch(/No process changed SETTING.* The program restarted\./);
  },
);

testTracing.each([
  [
    'a second write follows the read',
    WRITE + READ + "process.env.SETTING = '2';",
    'changed more than once',
  ],
  [
    "an early read may have been taken for the writer's check",
    'process.env.SETTING;' + WRITE + READ,
    "writer's own check",
  ],
  [
    'process.env was copied before the write',
    '({ ...process.env });' + WRITE + READ,
    'Such a copy lacks the value',
  ],
  [
    'the reader is a child',
    `${WRITE} child_process.execFileSync(${CHILD});`,
    'passed another value',
  ],
])('a report of read-after-write has a warning if %s', async (_, source, warning) => {
  const { finding, report } = await about(source);
  expect(finding).toBe('read-after-write');
  expect(report).toContain(warning);
  expect((await about(WRITE + READ)).report).not.toContain(warning);
});

testTracing(
  'the similar names are those within two edits, ignoring case, and the nearest come first',
  async () => {
    const source = `
    for (const name of ['SETITNG', 'SETTINGS', 'XSETTIN', 'SETT', 'SATTONK']) process.env[name];
    process.env.setting = '1';`;
    const { similarNames, report } = await about(source);
    expect(similarNames).toEqual(['setting', 'SETTINGS', 'SETITNG', 'XSETTIN']);
    expect(report).toContain('setting (written) SETTINGS (read)');
  },
);

testTracing(
  'the advice for a variable that is not written mentions the spelling last',
  async () => {
    const { report } = await traceName('TZ', script('process.env.CI;'));
    expect(report).toMatch(/CI \(read\).* only a copy.* check the spelling/);
  },
);

testTracing(
  '--name may be repeated, and each distinct name gets one history and nothing else',
  async () => {
    const names = ['SETTING', 'ÖTHER', 'SETTING'];
    const { stderr, variables } = await trace(script(WRITE), { names, env: { ÖTHER: '1' } });
    expect(variables).toMatchObject([
      { name: 'SETTING', finding: 'not-read', wasSetAtStart: false },
      { name: 'ÖTHER', finding: 'not-written', wasSetAtStart: true },
    ]);
    expect(stderr.match(/^History of .*/gm)).toEqual(['History of SETTING', 'History of ÖTHER']);
    expect(stderr).not.toContain('Most read');
  },
);

testTracing(
  'the report escapes and shortens a long name with control characters, which is still traced',
  async () => {
    const name = '\x1b[2J\n'.padEnd(254, 'X');
    const { finding, stderr } = await traceName(
      name,
      script(`process.env[${JSON.stringify(name)}] = 1`),
    );
    expect(finding).toBe('not-read');
    expect(stderr).toContain('History of \\x1b[2J\\x0aXXX');
    expect(stderr).not.toMatch(/.{101}/);
    expect(stderr).not.toContain('\x1b');
  },
);

testTracingWith('gcc')(
  'the report on one name fits on a screen however many programs use it, and --all shows each',
  () =>
    withFolder((cwd) => {
      const source = `int main(int count, char** arguments) {
      getenv("SETTING");
      getenv("OTHER");
      setenv("SETTING", arguments[0], 1);
      getenv("SETTING");
      return system("true");
    }`;
      compile(cwd, 'main', source);
      const command = ['sh', '-c', 'for i in $(seq 30); do cp main copy$i; ./copy$i; ./main; done'];
      const { stderr } = libcEnv(['trace', '--name', 'SETTING', ...command], { cwd });
      expect(stderr).toMatch(/30 main processes[^]*more with --all/);
      expect(stderr.split('\n').length).toBeLessThanOrEqual(24);
      const all = libcEnv(['trace', '--all', '--name', 'SETTING', ...command], { cwd });
      expect(all.stderr).toContain('copy30');
    }),
);

testTracing(
  'the sample in docs/tracing.md is the report of the command that the page gives',
  () => {
    const line = asDocumented(
      'docs/tracing.md',
      'trace --name API_KEY -- node examples/late/app.mjs',
    );
    const [, sample] = /^```text\n(.*?)^```/ms.exec(read('docs/tracing.md'));
    const withoutPids = (text) => text.trim().replace(/pid \d+/g, 'pid');
    expect(withoutPids(libcEnv(line.split(' ')).stderr)).toBe(withoutPids(sample));
  },
);
