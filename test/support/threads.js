// Workers that a test can give one order after another.
const { once } = require('node:events');
const threads = require('node:worker_threads');

// Deno tells of a worker's end before it has cleaned up after it.
const LAG = process.versions.deno ? 300 : 0;

/** What an order gets. Nothing loads the package before an order asks for it. */
const toolsFor = (mode) => ({
  get ENV() {
    return require('libc-env').ENV;
  },
  checkpoint: () => require('libc-env').checkpoint(),
  /** The entry that a child process gets for this name. */
  childSees: (name) =>
    require('../conformance/spawn')
      .childEnvironment()
      .find((entry) => entry.startsWith(`${name}=`)),
  isControl: mode === 'control',
  /** For an order to leave things in for the next. */
  memory: {},
  probe: require('../fixtures/probe'),
  register: () => void (mode === 'control' || require('libc-env/register')),
  startThread: (options) => startThread(options, mode),
});

/**
 * `run(order, data)` calls `order(tools, data)` in the worker, so it can use no outer variable.
 * `ended` resolves once the worker has gone, with its error if it had one.
 */
function startThread(options, mode) {
  const workerData = { mode };
  const worker = new threads.Worker(__filename, { ...options, workerData });
  let failure;
  worker.on('error', (error) => (failure = error));
  const ended = new Promise((resolve) =>
    worker.on('exit', () => setTimeout(resolve, LAG, failure)),
  );
  const send = (order, data) => worker.postMessage({ source: String(order), data });
  async function run(order, data) {
    send(order, data);
    const [{ result, stack }] = await once(worker, 'message');
    if (stack) throw new Error(`In a worker: ${stack}`);
    return result;
  }
  return { ended, run, send, stop: () => (worker.terminate(), ended), worker };
}

module.exports = { startThread, toolsFor };

if (require.main === module) {
  const tools = toolsFor(threads.workerData.mode);
  threads.parentPort.on('message', async ({ source, data }) => {
    try {
      const order = new Function('require', `return ${source}`)(require);
      threads.parentPort.postMessage({ result: await order(tools, data) });
    } catch (error) {
      threads.parentPort.postMessage({ stack: error.stack });
    }
  });
}
