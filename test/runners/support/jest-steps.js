// Takes Jest's own steps one by one, with its real environment and transformer. A test can thereby
// put files and threads in an order that a whole run of Jest reaches only by chance.
const { createScriptTransformer } = require('@jest/transform');
const { TestEnvironment } = require('jest-environment-node');
const { withRealEnv } = require('libc-env/jest');
const { withFolder } = require('../../support/folders');

const RealEnvironment = withRealEnv(TestEnvironment);

function construct(Environment = RealEnvironment, testEnvironmentOptions = {}) {
  return new Environment({ globalConfig: {}, projectConfig: { testEnvironmentOptions } }, {});
}

/** Resolves to the environment of a file whose tests can now run. */
async function beginFile(Environment, options) {
  const file = construct(Environment, options);
  await file.setup();
  return file;
}

/** A subclass of Jest's plain environment that calls `fn(this)` at the end of its constructor. */
const constructing = (fn) =>
  class extends TestEnvironment {
    constructor(...args) {
      super(...args);
      fn(this);
    }
  };

/** A subclass of Jest's plain environment that calls `fn(this)` in its `setup`. */
const settingUp = (fn) =>
  class extends TestEnvironment {
    async setup() {
      await fn(this);
    }
  };

/** Compiles a module with a compiler that calls `fn`, and resolves to the result of `fn`. */
function inCompiler(fn) {
  return withFolder(async (cacheDirectory) => {
    let result;
    const run = () => {
      result = fn();
    };
    const transformer = await createScriptTransformer({
      id: 'project',
      rootDir: cacheDirectory,
      cacheDirectory,
      haste: {},
      transform: [['.', require.resolve('../fixtures/jest/calling-compiler'), { run }]],
      transformIgnorePatterns: [],
    });
    transformer.transformJson('module.json', {}, '{}');
    return result;
  });
}

module.exports = {
  beginFile,
  construct,
  constructing,
  inCompiler,
  RealEnvironment,
  settingUp,
  withRealEnv,
};
