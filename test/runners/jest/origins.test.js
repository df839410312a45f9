// A new thread's process.env has whatever running files had written when the thread started. The
// set-up must tell those values from the ones that Jest or an environment means the file to have.
const { inChild } = require('../../support/remote');

test("neither a new thread's file nor its compiler sees a running file's write", () => {
  const seen = inChild(async ({ inWorker, startThread }) => {
    const jest = require('../runners/support/jest-steps');
    // In watch mode, an earlier run in band may have written the very same value.
    const Base = jest.settingUp(() => (process.env.V = 'written'));
    const inBand = await jest.beginFile(jest.withRealEnv(Base));
    await inBand.teardown();

    const writer = startThread();
    await writer.run(async () => {
      const file = await require('../runners/support/jest-steps').beginFile();
      file.global.process.env.V = 'written';
    });
    writer.worker.unref();
    return inWorker(async () => {
      const jest = require('../runners/support/jest-steps');
      const atStart = 'V' in process.env;
      const file = await jest.beginFile();
      const inCompiler = await jest.inCompiler(() => 'V' in process.env);
      return { atStart, inFile: 'V' in file.global.process.env, inCompiler };
    });
  });
  expect(seen).toEqual({ atStart: true, inFile: false, inCompiler: false });
});

test('an environment can give its sandbox a value that an earlier file in a thread wrote', () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(async ({ probe }) => {
      const jest = require('../runners/support/jest-steps');
      const write = ({ global }) => (global.process.env.V = 'same');
      const first = await jest.beginFile();
      write(first);
      await first.teardown();
      const next = await jest.beginFile(jest.withRealEnv(jest.constructing(write)));
      return [next.global.process.env.V, probe.getenv('V')];
    }),
  );
  expect(seen).toEqual(['same', 'same']);
});

test('a file in a thread keeps a name that no real variable can have', () => {
  const seen = inChild(({ inWorker }) => {
    async function readInFile() {
      const file = await require('../runners/support/jest-steps').beginFile();
      return file.global.process.env['A=B'];
    }
    return inWorker(readInFile, undefined, { env: { 'A=B': 'kept' } });
  });
  expect(seen).toBe('kept');
});

test('a file on the main thread sees the real environment, with the writes of files in threads', () => {
  const seen = inChild(async ({ startThread }) => {
    const file = await require('../runners/support/jest-steps').beginFile();
    const writer = startThread();
    await writer.run(() => {
      require('../runners/support/vitest-steps').beginFile();
      process.env.V = 'thread';
    });
    writer.worker.unref();
    return file.global.process.env.V;
  });
  expect(seen).toBe('thread');
});
