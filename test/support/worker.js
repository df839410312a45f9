const { parentPort, Worker, workerData } = require('node:worker_threads');

/** Runs `fn`, which can use no outer variable, in a new worker. Resolves once that has gone. */
function inWorker(fn, data, options) {
  return new Promise((resolve, reject) => {
    let result;
    new Worker(__filename, { workerData: { source: String(fn), data }, ...options })
      .on('message', (message) => (result = message))
      .on('error', reject)
      .on('exit', () => resolve(result));
  });
}

module.exports = { inWorker };

if (require.main === module) {
  const tools = { ...require('libc-env'), probe: require('../fixtures/probe'), inWorker };
  const fn = new Function('require', `return ${workerData.source}`)(require);
  Promise.resolve(fn(tools, workerData.data)).then((result) => parentPort.postMessage(result));
}
