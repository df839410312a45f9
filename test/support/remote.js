// Runs a function in a worker or in a child process.
//
// The function travels as source text, so it can use no outer variable. It is called as
// `fn(tools, data)`, with the tools of `toolsFor`, and may be async. Its `require` resolves from
// this folder, so a path such as '../fixtures/probe' means what it means in the test's own file.
const { once } = require('node:events');
const threads = require('node:worker_threads');
const { fixture, run: runCommand } = require('./child');

// Not `Worker`, which registering replaces.
const { isMainThread, parentPort, workerData } = threads;

// Deno reports a worker's end before it has cleaned up after the worker.
const CLEAN_UP_MILLISECONDS = process.versions.deno ? 300 : 0;

/**
 * `mode` is a scenario's mode (see scenarios.js). No tool loads the package until it is used, which
 * for `ENV` means until it is destructured.
 */
function toolsFor(mode) {
  let loaded;
  function library() {
    loaded ??= require('libc-env');
    return loaded;
  }
  return {
    get ENV() {
      return library().ENV;
    },
    checkpoint: () => library().checkpoint(),
    /** The entry that a child process gets for this name. */
    childSees(name) {
      const entries = require('../conformance/spawn').childEnvironment();
      return entries.find((entry) => entry.startsWith(`${name}=`));
    },
    inWorker,
    isControl: mode === 'control',
    /** Where one function can leave things for the next that runs in the same thread. */
    memory: {},
    probe: require('../fixtures/probe'),
    register() {
      if (mode !== 'control') require('libc-env/register');
    },
    startThread: (options) => startThread(options, mode),
  };
}

/**
 * Starts a worker that runs one function after another, and does not load the package unasked.
 * `run(fn, data)` resolves to the function's result, and `send(fn, data)` does not wait for it.
 * `ended` and `stop()` resolve once the worker has gone, to its error if it had one.
 */
function startThread(options, mode) {
  return startWorker(options, { mode });
}

function startWorker(options, settings) {
  const worker = new threads.Worker(__filename, { ...options, workerData: settings });
  let failure;
  worker.on('error', (error) => {
    failure = error;
  });
  const ended = new Promise((resolve) => {
    worker.on('exit', () => setTimeout(resolve, CLEAN_UP_MILLISECONDS, failure));
  });
  function send(fn, data) {
    worker.postMessage({ source: String(fn), data });
  }
  async function run(fn, data) {
    send(fn, data);
    const [reply] = await once(worker, 'message');
    return resultOf(reply);
  }
  function stop() {
    worker.terminate();
    return ended;
  }
  return { ended, run, send, stop, worker };
}

/** Runs `fn` in a new worker that has loaded the package. Resolves once the worker has gone. */
async function inWorker(fn, data, options) {
  const { ended, run } = startWorker(options, { isForOneCall: true });
  const [result, failure] = await Promise.all([run(fn, data), ended]);
  if (failure) throw failure;
  return result;
}

/**
 * Runs `fn` in a new process that has loaded the package. `data` and the result travel as JSON.
 * `entries` are the child's raw `environ`, as Latin-1 strings. Other options are `spawnSync`'s.
 */
function inChild(fn, { data, entries, flags = [], node = process.execPath, ...options } = {}) {
  const call = JSON.stringify({ source: String(fn), data });
  const [command, ...args] = [...launcherFor(entries), node, ...flags, __filename, call];
  return resultOf(JSON.parse(runCommand(command, args, options).stdout));
}

/** `spawn` would tidy up odd entries, so a small C program passes them on. */
function launcherFor(entries) {
  if (!entries) return [];
  const inHex = entries.map((entry) => Buffer.from(entry, 'latin1').toString('hex'));
  return [fixture('launch'), ...inHex, '--'];
}

function resultOf({ result, stack }) {
  if (stack) throw new Error(`The function threw in its own thread or process: ${stack}`);
  return result;
}

async function replyTo({ source, data }, tools) {
  try {
    const fn = new Function('require', `return ${source}`)(require);
    return { result: await fn(tools, data) };
  } catch (error) {
    return { stack: String(error?.stack ?? error) };
  }
}

function serveParentThread() {
  const tools = toolsFor(workerData.mode);
  async function answer(call) {
    parentPort.postMessage(await replyTo(call, tools));
  }
  if (workerData.isForOneCall) {
    require('libc-env');
    parentPort.once('message', answer);
  } else {
    parentPort.on('message', answer);
  }
}

async function serveParentProcess() {
  // macOS adds this variable to every process, and tests compare whole environments.
  if (process.platform === 'darwin') delete process.env.__CF_USER_TEXT_ENCODING;
  require('libc-env');
  const reply = await replyTo(JSON.parse(process.argv[2]), toolsFor());
  console.log(JSON.stringify(reply));
}

module.exports = { inChild, inWorker, startThread, toolsFor };

if (require.main === module) {
  if (isMainThread) serveParentProcess();
  else serveParentThread();
}
