// A worker's flags, preloads and permissions must be those that it has without us, however the
// process got its own and whatever options the worker has.
const { deepStrictEqual: same, match } = require('node:assert');
const { run } = require('../support/child');
const { withProject } = require('../support/folders');

const MAIN = `
  const threads = require('node:worker_threads');
  const WAYS = {
    'no options': () => undefined,
    'an env object': () => ({ env: { A: 'a' } }),
    'process.env itself': () => ({ env: process.env }),
    SHARE_ENV: () => ({ env: threads.SHARE_ENV }),
    execArgv: () => ({ execArgv: ['--no-warnings'] }),
  };
  async function startEach() {
    const found = {};
    for (const [way, options] of Object.entries(WAYS)) {
      found[way] = await new Promise((resolve) => {
        try {
          new threads.Worker(__filename, options()).on('message', resolve).on('error', (error) => resolve(error.code));
        } catch (error) {
          resolve(error.code);
        }
      });
    }
    return found;
  }
  const depth = threads.getEnvironmentData('depth') ?? 0;
  threads.setEnvironmentData('depth', depth + 1);
  if (depth === 0) eval(process.argv[2]);
  const registers = threads.getEnvironmentData('registers') ?? process.argv[3] === 'register';
  threads.setEnvironmentData('registers', registers);
  if (registers && depth < 2) require('libc-env/register');
  const own = {
    execArgv: process.execArgv,
    preloaded: globalThis.preloaded,
    noDeprecation: process.noDeprecation,
    mayWrite: process.permission?.has('fs.write'),
  };
  if (depth === 0) startEach().then((found) => console.log(JSON.stringify(found)));
  else if (depth === 2) threads.parentPort.postMessage(own);
  else new threads.Worker(__filename).on('message', (inner) => threads.parentPort.postMessage({ own, inner }));`;

const FILES = {
  'main.js': MAIN,
  'pre.js': 'globalThis.preloaded = true;',
  'node.config.json': '{ "nodeOptions": { "require": "./pre.js" } }',
};

const hasFlag = (node, flag) => run(node, ['--help']).stdout.includes(flag);

function permissionFlags(node) {
  const model = hasFlag(node, ' --permission') ? '--permission' : '--experimental-permission';
  return [model, '--allow-fs-read=*', '--allow-addons', '--allow-worker'];
}

/** `sign` is what shows, in the control's worker with no options, that the case has its effect. */
const starts = (node) => ({
  'a preload after a flag with a separate value': {
    flags: ['--title', 'app', '-r', './pre.js'],
    sign: /"preloaded":true/,
  },
  'the permission model after a flag with a separate value': {
    flags: ['--report-dir', '.', ...permissionFlags(node)],
    sign: /"mayWrite":false/,
  },
  'NODE_OPTIONS that is deleted before registering': {
    env: { NODE_OPTIONS: '-r ./pre.js' },
    before: 'delete process.env.NODE_OPTIONS',
    sign: /"preloaded":true/,
  },
  'NODE_OPTIONS that is added to before registering': {
    env: { NODE_OPTIONS: '--no-deprecation' },
    before: "process.env.NODE_OPTIONS += ' -r ./pre.js'",
    sign: /^(?!.*preloaded).*"noDeprecation":true/,
  },
  ...(hasFlag(node, '--experimental-config-file') && {
    'flags from node.config.json': {
      flags: ['--experimental-config-file=node.config.json'],
      sign: /"preloaded":true/,
    },
  }),
});

/** `[name, check]` for each way to give a process flags that this Node has. */
function workerFlagCases(node) {
  return Object.entries(starts(node)).map(([name, { flags = [], env = {}, before = '', sign }]) => [
    `registering does not change a worker's flags, with ${name}`,
    () =>
      withProject(FILES, (cwd) => {
        const found = (mode) =>
          JSON.parse(run(node, [...flags, 'main.js', before, mode], { cwd, env }).stdout);
        const control = found('plain');
        match(JSON.stringify(control['no options'].own), sign);
        same(found('register'), control);
      }),
  ]);
}

module.exports = { workerFlagCases };
