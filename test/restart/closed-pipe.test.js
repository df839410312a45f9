const { root, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { withFolder, writeFile } = require('../support/folders');

testNeeding('posixShell')(
  'a program restarts although the reader of its queued output has gone',
  () =>
    withFolder((folder) => {
      const main = writeFile(
        `${folder}/main.js`,
        `if (!process.env.EARLY) process.stdout.write('x'.repeat(1000000));
        require('node:fs').writeFileSync('queued', '');
        require(${JSON.stringify(root)}).restartWith({ EARLY: 'set' });
        console.error('restarted with', process.env.EARLY);`,
      );
      const line = '"$0" "$1" | (until [ -e queued ]; do sleep 0.02; done; head -c 1)';
      const { stdout, stderr } = run('sh', ['-c', line, process.execPath, main], { cwd: folder });
      expect([stdout, stderr]).toEqual(['x', 'restarted with set\n']);
    }),
);
