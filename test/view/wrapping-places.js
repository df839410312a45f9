// Runs a function where process.env is a copy, as test/support/remote.js does. The process has
// ROLE=main, V=first and WITHHELD=secret. The function registers when it wants to.
const { inChild } = require('../support/remote');

const env = { ...process.env, ROLE: 'main', V: 'first', WITHHELD: 'secret' };

/** In a worker whose `env` option has ROLE=given, and leaves out WITHHELD. */
function inWorkerWithOwnValues(fn) {
  function start({ register, startThread }, source) {
    register();
    const env = { ...process.env, ROLE: 'given' };
    delete env.WITHHELD;
    const { run, stop } = startThread({ env });
    return run(source).finally(stop);
  }
  return inChild(start, { data: String(fn), env });
}

/** On a main thread whose process.env is a plain object, as under Jest. */
function withPlainCopy(fn) {
  function start(tools, source) {
    process.env = { ...process.env };
    return new Function('require', `return ${source}`)(require)(tools);
  }
  return inChild(start, { data: String(fn), env });
}

module.exports = { inWorkerWithOwnValues, withPlainCopy };
