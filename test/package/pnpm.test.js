const { fromNpm } = require('../../scripts/tools');
const { filesIn } = require('../support/docs');
const { declareBabelTests } = require('./babel');
const { declareManagerTests, PAGE, project, withTarball } = require('./managers');

describe('installed by pnpm,', () => {
  const installation = declareManagerTests({
    install(folder) {
      const tools = { pnpm: fromNpm('@pnpm/exe.linux-x64/pnpm', 'users') };
      const files = { 'pnpm-workspace.yaml': filesIn(PAGE)['pnpm-workspace.yaml'] };
      const shell = project(folder, tools, files);
      shell(withTarball('pnpm add ./libc-env-0.1.0.tgz'));
      return shell;
    },
    start: 'node',
    exec: 'pnpm exec',
  });

  // One of Jest's dependencies has an install script, over which pnpm would fail.
  declareBabelTests(installation, {
    add: 'pnpm add --save-dev --ignore-scripts',
    exec: 'pnpm exec',
  });
});
