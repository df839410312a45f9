// Restarting from a Vite config. Vite sets NODE_ENV before it loads the config, and then lets a
// .env file overrule that, unless the caller had chosen the value.
const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../../scripts/tools');
const { run } = require('../../support/child');
const { withFixtures } = require('../support/project');

/** Returns the bundle, which logs `import.meta.env.DEV` and whether Vite started with EARLY=e. */
function build(config, shell) {
  return withFixtures({ folders: ['launchers'] }, (project) => {
    const cwd = join(project, 'launchers/vite');
    const env = { PATH: process.env.PATH, ...shell };
    const args = [fromNpm('vite/bin/vite.js'), 'build', '--config', config];
    run(process.execPath, args, { cwd, env });
    return fs.readFileSync(join(cwd, 'dist/out.js'), 'utf8');
  });
}

test('restartWith in a Vite config builds the same bundle as when the caller sets the variable', async () => {
  const control = await build('plain.config.cjs', { EARLY: 'e' });
  expect(control).toContain('log(true, true)');
  expect(await build('restart-with.config.cjs')).toBe(control);
});

// This shows that the comparison of bundles can fail.
test("restartFor in a Vite config carries Vite's own NODE_ENV over, so the .env file loses", async () => {
  expect(await build('restart-for.config.cjs')).toContain('log(false, true)');
});
