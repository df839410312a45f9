const { fromNpm } = require('../../scripts/tools');
const { declareManagerTests, project, withTarball } = require('./managers');

describe('installed by Bun,', () => {
  declareManagerTests({
    install(folder) {
      const shell = project(folder, { bun: fromNpm('@oven/bun-linux-x64/bin/bun') });
      shell(withTarball('bun add ./libc-env-0.1.0.tgz'));
      return shell;
    },
    start: 'bun',
    exec: 'bun run',
  });
});
