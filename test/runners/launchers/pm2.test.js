// Restarting under pm2, which changes the environment before the program runs.
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { fromNpm } = require('../../../scripts/tools');
const { run } = require('../../support/child');
const { readLog, withFixtures } = require('../support/project');

// These variables, and a file named `touch` in PM2_HOME, keep pm2 from asking the network for a
// newer version.
const OFFLINE = { PM2_DISCRETE_MODE: 'true', PM2_DISABLE_VERSION_CHECK: 'true' };
const PROJECT = { folders: ['launchers'], files: { 'home/touch': '' } };

async function waitForTwoInstances(folder) {
  const deadline = Date.now() + 20_000;
  while (readLog(folder).length < 2 && Date.now() < deadline) {
    await sleep(50);
  }
}

/** Starts two instances of `script`. Returns what they logged, and what pm2 says about them. */
function startCluster(script, shell) {
  return withFixtures(PROJECT, async (project) => {
    const cwd = join(project, 'launchers/pm2');
    const env = { PATH: process.env.PATH, PM2_HOME: join(project, 'home'), ...shell, ...OFFLINE };
    const pm2 = (...args) => run(process.execPath, [fromNpm('pm2/bin/pm2'), ...args], { cwd, env });
    try {
      pm2('start', script, '--name', 'app', '--instances', '2', '--', 'an argument');
      await waitForTwoInstances(cwd);
      const instances = readLog(cwd).map((line) => JSON.parse(line));
      const states = JSON.parse(pm2('jlist').stdout).map(({ pm2_env }) => ({
        status: pm2_env.status,
        restarts: pm2_env.restart_time,
      }));
      return { instances, states };
    } finally {
      pm2('kill');
    }
  });
}

test.each([
  { cause: 'the caller sets it (the control)', script: 'server.js', shell: { EARLY: 'e' } },
  { cause: 'the app calls restartWith', script: 'restart-with.js' },
  { cause: 'the app calls restartFor', script: 'restart-for.js' },
])(
  'a pm2 cluster comes online with a start-up variable, and pm2 counts no restart, when $cause',
  async ({ script, shell }) => {
    const { instances, states } = await startCluster(script, shell);
    const instance = { startedWithVariable: true, name: 'app', args: ['an argument'] };
    const state = { status: 'online', restarts: 0 };
    expect(instances).toEqual([instance, instance]);
    expect(states).toEqual([state, state]);
  },
);
