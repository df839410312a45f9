// A worker with a start record registers after the real environment has changed.
const { join } = require('node:path');
const { testNeeding } = require('../support/conditions');
const { withFolder, writeFile } = require('../support/folders');
const { inChild } = require('../support/remote');

test("a worker's own value does not fill in for a variable that was deleted after its start", () => {
  const seen = inChild(({ ENV, startThread }) => {
    const { registerAndLook } = require('../copies/fixtures/threads');
    ENV.set('TOKEN', 'main');
    const worker = startThread({ env: { TOKEN: 'own' } });
    ENV.delete('TOKEN');
    return registerAndLook(worker, 'TOKEN');
  });
  expect(seen.TOKEN).toEqual({ plain: 'own', shown: 'own', real: null });
});

testNeeding('startingEnvironment')(
  "a deleted starting variable in a pool's saved options is the worker's alone",
  () => {
    function withSavedOptions({ ENV, startThread }) {
      const { registerAndLook } = require('../copies/fixtures/threads');
      const env = { ...process.env };
      ENV.delete('TOKEN');
      return registerAndLook(startThread({ env }), 'TOKEN');
    }
    const seen = inChild(withSavedOptions, { env: { ...process.env, TOKEN: 't' } });
    expect(seen.TOKEN).toEqual({ plain: 't', shown: 't', real: null });
  },
);

test('a worker keeps an own value that an unrelated worker has written too', () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startLoaded, startRegistered } = require('../copies/fixtures/threads');
    const worker = await startLoaded({ TABLE: 'a' });
    const other = await startRegistered();
    await other.run(() => void (process.env.TABLE = 'a'));
    await other.stop();
    ENV.set('TABLE', 'main');
    return registerAndLook(worker, 'TABLE');
  });
  expect(seen.TABLE).toEqual({ plain: 'a', shown: 'a', real: 'main' });
});

test('a worker is shown a write that was made inside new Worker, after its copy', () => {
  const seen = inChild(({ ENV, register, startThread }) => {
    const { registerAndLook } = require('../copies/fixtures/threads');
    register();
    ENV.set('ROLE', 'old');
    require('node:diagnostics_channel').subscribe('worker_threads', () => ENV.set('ROLE', 'new'));
    return registerAndLook(startThread(), 'ROLE');
  });
  expect(seen.ROLE).toEqual({ plain: 'old', shown: 'new', real: 'new' });
});

test('a worker inherits a variable of --env-file that was erased and then set again', async () => {
  function settingAgain({ ENV, startThread }) {
    const { registerAndLook } = require('../copies/fixtures/threads');
    ENV.erase('TOKEN');
    ENV.set('TOKEN', 'new');
    return registerAndLook(startThread(), 'TOKEN');
  }
  const seen = await withFolder((folder) => {
    const file = writeFile(join(folder, '.env'), 'TOKEN=s3cret\n');
    return inChild(settingAgain, { flags: [`--env-file=${file}`] });
  });
  expect(seen.TOKEN).toMatchObject({ shown: 'new', real: 'new' });
});
