// Node loads the file of --env-file again for each new worker, erased secrets included.
const { join } = require('node:path');
const { testNeeding } = require('../support/conditions');
const { withFolder, writeFile } = require('../support/folders');
const { inChild } = require('../support/remote');

function withEnvFile(scenario, data) {
  return withFolder((folder) => {
    const file = writeFile(join(folder, '.env'), 'TOKEN=s3cret\nKEPT=kept\n');
    return inChild(scenario, { data, flags: [`--env-file=${file}`] });
  });
}

/** What a new worker finds after TOKEN was erased, and then what libc has on the main thread. */
function afterErasing(data) {
  async function scenario({ ENV, probe, startThread }, { parentRegisters, env, workerRegisters }) {
    if (parentRegisters) require('libc-env/register');
    ENV.erase('TOKEN');
    const { SHARE_ENV } = require('node:worker_threads');
    const thread = startThread({ env: env === 'shared' ? SHARE_ENV : env });
    const seen = await thread.run((_, registers) => {
      const original = process.env;
      if (registers) require('libc-env/register');
      return [original.TOKEN, process.env.TOKEN, process.env.KEPT];
    }, workerRegisters);
    await thread.stop();
    return [...seen, probe.getenv('TOKEN')];
  }
  return withEnvFile(scenario, data);
}

test('a worker that does not register gets the secret again (control)', async () => {
  expect(await afterErasing({})).toEqual(['s3cret', 's3cret', 'kept', null]);
});

describe.each([true, false])('if it is %s that the parent has registered,', (parentRegisters) => {
  test.each([undefined, { OTHER: '1' }, 'shared'])(
    'a registered worker whose env option is %j lacks the secret',
    async (env) => {
      const seen = await afterErasing({ parentRegisters, env, workerRegisters: true });
      expect(seen).toEqual([null, null, 'kept', null]);
    },
  );
});

test('a registered parent can still give the secret to one worker', async () => {
  const data = { parentRegisters: true, env: { TOKEN: 's3cret' }, workerRegisters: true };
  expect(await afterErasing(data)).toEqual(['s3cret', 's3cret', 'kept', null]);
});

test('a worker with SHARE_ENV keeps a variable that was set again after its erasure', async () => {
  const real = await withEnvFile(async ({ ENV, inWorker, probe, register }) => {
    register();
    ENV.erase('TOKEN');
    ENV.set('TOKEN', 'renewed');
    const { SHARE_ENV } = require('node:worker_threads');
    await inWorker(({ register }) => register(), undefined, { env: SHARE_ENV });
    return [probe.getenv('TOKEN')];
  });
  expect(real).toEqual(['renewed']);
});

testNeeding('safeWrites')(
  'a worker with SHARE_ENV removes the secret without shifting the array that native readers walk',
  async () => {
    const seen = await withEnvFile(({ ENV, inWorker }) => {
      function registerAndLook({ probe, register }) {
        const reloaded = probe.getenv('TOKEN');
        const array = probe.environAddress();
        register();
        return [reloaded, probe.getenv('TOKEN'), probe.environAddress() !== array];
      }
      ENV.erase('TOKEN');
      const { SHARE_ENV } = require('node:worker_threads');
      return inWorker(registerAndLook, undefined, { env: SHARE_ENV });
    });
    expect(seen).toEqual(['s3cret', null, true]);
  },
);

test('a worker loses the secret, but keeps a name that no real variable can have', async () => {
  const seen = await withEnvFile(({ ENV, inWorker }) => {
    ENV.erase('TOKEN');
    return inWorker(({ register }) => {
      process.env['ODD=NAME'] = 'kept';
      register();
      return [process.env.TOKEN, process.env['ODD=NAME']];
    });
  });
  expect(seen).toEqual([null, 'kept']);
});

test('without --env-file, a worker keeps the value that it gave an erased name', () => {
  function scenario({ ENV, inWorker }) {
    ENV.set('TOKEN', 's3cret');
    ENV.erase('TOKEN');
    return inWorker(({ probe, register }) => {
      process.env.TOKEN = 'of the worker';
      register();
      return [process.env.TOKEN, probe.getenv('TOKEN')];
    });
  }
  expect(inChild(scenario, { flags: ['--no-deprecation'] })).toEqual(['of the worker', null]);
});
