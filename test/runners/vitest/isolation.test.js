// Vitest itself keeps projects and files apart, and libc-env must not undo that.
const { CONTROL, expectVitestToPass, OURS, REGISTER, RUNNERS } = require('./run-vitest');

const ZONES = { lima: 'America/Lima', tokyo: 'Asia/Tokyo' };

describe.each(RUNNERS)('in Vitest $version with $pool,', (runner) => {
  test("native code and Date see the env of each project's own config", async () => {
    const projects = Object.entries(ZONES).map(([name, TZ]) => ({
      test: {
        name,
        pool: runner.pool,
        globals: true,
        setupFiles: OURS.setupFiles,
        include: [`vitest/projects/*${name}.test.mjs`],
        env: { TZ, OVER: name },
      },
    }));
    await expectVitestToPass(runner, OURS, {
      testFiles: Object.keys(ZONES).map((name) => `vitest/projects/${name}.test.mjs`),
      config: { projects, fileParallelism: false },
      shell: { TZ: 'UTC' },
    });
  });
});

// In the vm pools, files share one process.env even without libc-env.
const ISOLATING_RUNNERS = RUNNERS.filter((runner) => !runner.isInVm);

describe.each(ISOLATING_RUNNERS)('in Vitest $version with $pool,', (runner) => {
  test.each([CONTROL, REGISTER])(
    "process.env shows none of an earlier file's writes, $name",
    async (setup) => {
      const testFiles = ['vitest/untidy.test.mjs', 'vitest/untidy.test.mjs'];
      await expectVitestToPass(runner, setup, { testFiles });
    },
  );
});
