const { ENV, restartFor } = require('libc-env');
const { restartCases } = require('./cases');
const { WITHOUT_PROC } = require('../support/abilities');
const { root, run } = require('../support/child');
const { declareCases, testNeeding } = require('../support/conditions');
const { withProject } = require('../support/folders');
const { inChild } = require('../support/remote');

declareCases(restartCases([process.execPath]));

test('a restart in a test sandbox is refused, however the value was set', () => {
  const refusal = expect.objectContaining({
    code: 'ERR_ENV_CANNOT_RESTART',
    message: expect.stringMatching(/^Cannot restart for "EARLY": this is a test sandbox[^!]*$/),
  });
  ENV.with({ EARLY: 'secret!' }, () => expect(() => restartFor('EARLY')).toThrow(refusal));
  process.env.EARLY = 'secret!';
  expect(() => restartFor('EARLY')).toThrow(refusal);
});

// Without /proc, Linux is like the systems that keep no record of how a process was started.
testNeeding('mountNamespace')(
  'with no record of the starting environment, restartFor restarts once to be sure',
  () => {
    const program = `
    const { ENV, restartFor } = require('libc-env');
    if (process.send) {
      process.send([process.pid, process.argv.slice(2), ENV.keys(), Object.keys(process.env), 1n]);
      restartFor('EARLY');
      ENV.EARLY = String(Math.random());
      try { restartFor('EARLY'); } catch (error) { process.send(error.message); }
    } else {
      const options = { serialization: 'advanced', env: { EARLY: 'e' } };
      const child = require('node:child_process').fork(__filename, ['', 'a b'], options);
      child.on('message', (message) => console.log(String(message).replace(child.pid, 'pid')));
    }`;
    return withProject({ 'main.js': program }, (cwd) => {
      const [command, ...args] = [...WITHOUT_PROC, process.execPath, 'main.js'];
      expect(run(command, args, { cwd }).stdout).toMatch(
        /^(pid,,a b,EARLY,EARLY,1\n){3}.*differs again.*\n$/,
      );
    });
  },
);

test('if the environment could not be recorded at load, restartFor throws and does not restart', () => {
  const program = `
    const addon = require('node-gyp-build')(process.cwd());
    const { snapshot } = addon;
    addon.snapshot = () => -require('node:os').constants.errno.ENOMEM;
    const { ENV, restartFor } = require('libc-env');
    addon.snapshot = snapshot;
    ENV.EARLY = 'e';
    try { restartFor('EARLY'); } catch (error) { console.log(error.message); }`;
  expect(run(process.execPath, ['-e', program], { cwd: root }).stdout).toContain('ENOMEM');
});

test('when no restart is needed, restartWith removes a variable that was set since the start', () => {
  const remove = ({ ENV, probe }) => {
    ENV.GONE = 'g';
    require('libc-env').restartWith({ GONE: null });
    return probe.getenv('GONE') ?? 'removed';
  };
  expect(inChild(remove)).toBe('removed');
});

test('a child that a restarted program starts before it loads the package can restart too', () => {
  const main = `
    const { execFileSync } = require('node:child_process');
    if (process.env.EARLY) execFileSync(process.execPath, ['child.js'], { stdio: 'inherit' });
    require('libc-env').restartWith({ EARLY: 'e' });`;
  const child = `
    console.log(process.env.LATER);
    require('libc-env').restartWith({ LATER: 'l' });`;
  return withProject({ 'main.js': main, 'child.js': child }, (cwd) => {
    expect(run(process.execPath, ['main.js'], { cwd }).stdout).toBe('undefined\nl\n');
  });
});
