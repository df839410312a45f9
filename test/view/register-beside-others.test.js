// Registering in a thread that other code has changed, or that a test runner also manages.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { addonPath } = require('../support/addon');
const { copyPackage, withFolder, writeFile } = require('../support/folders');
const { runJest } = require('../support/jest');
const { inChild } = require('../support/remote');

/** A release that keeps its views under another key, so that this one does not know them. */
function installOtherRelease(folder) {
  const library = join(copyPackage(folder, addonPath), 'dist/library.js');
  const source = readFileSync(library, 'utf8');
  const changed = source.replace(/(["'])views\.\d+\1/, '"views.other"');
  expect(changed === source).toBe(false);
  writeFile(library, changed);
  return join(folder, 'dist/register.js');
}

test('registering leaves the view of another release in place', () =>
  withFolder((folder) => {
    function registerBoth({ probe, register }, otherRegister) {
      require(otherRegister);
      const view = process.env;
      register();
      process.env.WRITTEN = 'real';
      return [process.env === view, probe.getenv('WRITTEN')];
    }
    expect(inChild(registerBoth, { data: installOtherRelease(folder) })).toEqual([true, 'real']);
  }));

test('registering again wraps a new structuredClone, and does not assign process.env', () => {
  const cloned = inChild(({ register }) => {
    const unwrapped = structuredClone;
    register();
    process.env.V = 'v';
    globalThis.structuredClone = unwrapped;
    Object.defineProperty(process, 'env', { writable: false });
    delete require.cache[require.resolve('libc-env/register')];
    register();
    return structuredClone(process.env).V;
  });
  expect(cloned).toBe('v');
});

test('registering adds no loadEnvFile to a runtime that lacks it, as Node does before 20.12', () => {
  const type = inChild(({ register }) => {
    delete process.loadEnvFile;
    process.env = { ...process.env };
    register();
    return typeof process.loadEnvFile;
  });
  expect(type).toBe('undefined');
});

test("registering inside a scope keeps the scope's value, and shows the copy's afterwards", () => {
  const seen = inChild(({ ENV, probe, register }) => {
    process.env = { ...process.env, STAGE: 'of the copy' };
    const inside = ENV.with({ STAGE: 'scoped' }, () => {
      register();
      return [process.env.STAGE, probe.getenv('STAGE')];
    });
    return [...inside, process.env.STAGE];
  });
  expect(seen).toEqual(['scoped', 'scoped', 'of the copy']);
});

test("Vitest's removal of a stub reaches the replaced process.env once", () => {
  const seen = inChild(({ probe, register }) => {
    let deletions = 0;
    function deleteProperty(object, name) {
      if (name === 'STUBBED') deletions++;
      return Reflect.deleteProperty(object, name);
    }
    process.env = new Proxy({ ...process.env, STUBBED: 's' }, { deleteProperty });
    const vitest = { metaEnv: {} };
    globalThis.__vitest_worker__ = vitest;
    register();
    delete vitest.metaEnv.STUBBED;
    return [deletions, probe.getenv('STUBBED')];
  });
  expect(seen).toEqual([1, null]);
});

test("Jest's clean-up of globals spares the view of the main thread", () => {
  const real = inChild(({ probe, register }) => {
    // Not through jest-environment-node, which happens to protect all that inherits from Object.
    const { deleteProperties, initializeGarbageCollectionUtils } = require('jest-util');
    initializeGarbageCollectionUtils(globalThis, 'on');
    register();
    process.env.KEPT = 'kept';
    deleteProperties(process.env);
    return [probe.getenv('KEPT')];
  });
  expect(real).toEqual(['kept']);
});

test("registering does not keep Jest's sandbox alive", async () => {
  const files = { 'one.test.js': "test('registers', () => void require('libc-env/register'));" };
  const report = await runJest(files, { detectLeaks: true, transform: {} });
  expect(report).toMatch(/Tests: +1 passed/);
});
