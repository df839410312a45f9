// Node has `process.getBuiltinModule` only from 20.16 on.
const { root, run } = require('../support/child');
const { runJest } = require('../support/jest');

const IN_SANDBOX = `
  const outer = require('node:vm').runInThisContext('process');
  delete outer.getBuiltinModule;
  delete process.getBuiltinModule;
  beforeEach(() => jest.resetModules());

  test('text is decoded, and a failure is described', () => {
    const { ENV } = require('libc-env');
    expect(ENV.with({ V: 'é' }, () => ENV.V)).toBe('é');
    expect(() => ENV.set('', 'x')).toThrow(/^EINVAL/);
  });

  test('with the main module, the view can be sent to a worker', () => {
    require('libc-env/register');
    const { Worker } = require('node:worker_threads');
    const worker = new Worker('', { eval: true, workerData: process.env });
    return expect(require('node:events').once(worker, 'exit')).resolves.toEqual([0]);
  });

  test('without the main module, writes are real all the same', () => {
    delete outer.mainModule;
    require('libc-env/register');
    process.env.WRITTEN = 'real';
    expect(require('libc-env').getenv('WRITTEN')).toBe('real');
  });`;

test("without getBuiltinModule, the package works in Jest's sandbox", async () => {
  const report = await runJest({ 'older.test.js': IN_SANDBOX }, { transform: {} });
  expect(report).toMatch(/Tests: +3 passed/);
});

test("without getBuiltinModule, the addon's failure gets the name of its errno", () => {
  const source = `
    delete process.getBuiltinModule;
    require('./test/support/addon').addon.snapshot = () => -os.constants.errno.ENOMEM;
    try { require('libc-env').ENV.toObject(); } catch (error) { error.code; }`;
  expect(run(process.execPath, ['-p', source], { cwd: root }).stdout).toBe('ENOMEM\n');
});
