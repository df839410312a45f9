// A restart that fails in a child of fork that has an unread message, which is saved in a file.
const { run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { withProject } = require('../support/folders');

const ATTEMPT = `
  function attempt() {
    try { require('libc-env').restartWith({ EARLY: 'e' }); }
    catch (error) { console.log(error.message); }
  }`;

// The child's input ends only after the message was sent, which tells a child that is not listening.
const PARENT = `
  const options = { execArgv: process.argv.slice(2), stdio: ['pipe', 1, 2, 'ipc'] };
  const child = require('node:child_process').fork('child.js', options);
  child.send('early', () => child.stdin.end());`;

const withUnreadMessage = (source) =>
  `${ATTEMPT} process.stdin.resume().on('end', () => setImmediate(() => { ${source} }));`;

testNeeding('proc')(
  'a failed execve keeps an unread message, and leaves no file open for it',
  () => {
    const child = withUnreadMessage(`
    const countOpen = () => require('node:fs').readdirSync('/proc/self/fd').length;
    console.log('run');
    const before = countOpen();
    process.execPath += '.gone';
    attempt();
    console.log('opened', countOpen() - before);
    process.once('message', (message) => console.log(message));`);
    return withProject({ 'parent.js': PARENT, 'child.js': child }, (cwd) => {
      expect(run(process.execPath, ['parent.js'], { cwd }).stdout).toMatch(
        /^run\nCannot restart .*ENOENT.*\nopened 0\nearly\n$/,
      );
    });
  },
);

testNeeding('proc')(
  "under the permission model, a restart's error names the flag for saving an unread message",
  () => {
    const child = withUnreadMessage('attempt();');
    const isStable = process.allowedNodeEnvironmentFlags.has('--permission');
    const flags = [
      isStable ? '--permission' : '--experimental-permission',
      ...['--allow-addons', '--allow-child-process', '--allow-fs-read=*'],
    ];
    return withProject({ 'parent.js': PARENT, 'child.js': child }, (cwd) => {
      const env = { TMPDIR: cwd };
      expect(run(process.execPath, ['parent.js', ...flags], { cwd, env }).stdout).toContain(
        `"EARLY": the permission model needs --allow-fs-write=${cwd}/libc-env-`,
      );
    });
  },
);
