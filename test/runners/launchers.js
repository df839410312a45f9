// Restarting under real tools that change the environment before the program runs. The control of
// each is a caller that has set the variable itself.
const { deepStrictEqual: same, match } = require('node:assert');
const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { fromNpm } = require('../../scripts/tools');
const { run } = require('../support/child');
const { withProject } = require('../support/folders');

const CALLS = {
  restartWith: "require('libc-env').restartWith({ EARLY: 'e' });",
  restartFor: "require('libc-env').ENV.EARLY = 'e'; require('libc-env').restartFor('EARLY');",
};
const STARTED = "fs.readFileSync('/proc/self/environ', 'latin1').split('\\0').includes('EARLY=e')";

function underPm2(call, shell) {
  const app = `const fs = require('node:fs'); ${call}
    require('node:http').createServer().listen(0, '127.0.0.1', () =>
      fs.appendFileSync(__dirname + '/up', [${STARTED}, process.env.name, process.argv.slice(2)] + '\\n'));`;
  return withProject({ 'app.js': app, up: '', 'home/touch': '' }, async (cwd) => {
    // The last two keep pm2 from asking the network for a newer version.
    const env = {
      PATH: process.env.PATH,
      PM2_HOME: join(cwd, 'home'),
      ...shell,
      PM2_DISCRETE_MODE: 'true',
      PM2_DISABLE_VERSION_CHECK: 'true',
    };
    const pm2 = (...args) =>
      run(process.execPath, [fromNpm('pm2/bin/pm2'), ...args], { cwd, env }).stdout;
    const lines = () => fs.readFileSync(join(cwd, 'up'), 'utf8').split('\n').slice(0, -1);
    try {
      pm2('start', 'app.js', '--instances', '2', '--', 'an argument');
      for (let waited = 0; lines().length < 2 && waited < 20_000; waited += 50) await sleep(50);
      return [
        lines(),
        JSON.parse(pm2('jlist')).map(({ pm2_env }) => [pm2_env.status, pm2_env.restart_time]),
      ];
    } finally {
      pm2('kill');
    }
  });
}

async function pm2() {
  const control = await underPm2('', { EARLY: 'e' });
  same(control, [Array(2).fill('true,app,an argument'), Array(2).fill(['online', 0])]);
  for (const call of Object.values(CALLS)) same(await underPm2(call, {}), control);
}

// Vite sets NODE_ENV before it loads the config, and then lets a .env file overrule that, unless
// the caller had chosen it.
function underVite(call, shell) {
  const files = {
    'vite.config.cjs': `const fs = require('node:fs'); ${call}
      module.exports = { define: { STARTED: ${STARTED} }, build: { minify: false, rollupOptions: { input: 'main.js', output: { entryFileNames: 'out.js' } } } };`,
    '.env': 'NODE_ENV=development',
    'main.js': 'console.log(import.meta.env.DEV, STARTED);',
  };
  return withProject(files, (cwd) => {
    run(process.execPath, [fromNpm('vite/bin/vite.js'), 'build'], {
      cwd,
      env: { PATH: process.env.PATH, ...shell },
    });
    return fs.readFileSync(join(cwd, 'dist/out.js'), 'utf8');
  });
}

async function vite() {
  const control = await underVite('', { EARLY: 'e' });
  match(control, /log\(true, true\)/);
  same(await underVite(CALLS.restartWith, {}), control);
  // That the check can fail: restartFor carries Vite's own NODE_ENV over.
  match(await underVite(CALLS.restartFor, {}), /log\(false, true\)/);
}

module.exports = { LAUNCHERS: { pm2, vite } };
