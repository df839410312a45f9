// Parents and workers, with and without `env`, write, open scopes, erase and register at random.
// After each step, every thread's process.env and libc's environ must be as the rules say.
const { deepStrictEqual: same } = require('node:assert');
const { once } = require('node:events');
const { parentPort, Worker } = require('node:worker_threads');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');

const [children, scopes] = [[], []];

/** What a thread can be told to do. */
const ACTIONS = {
  register: () => void require('libc-env/register'),
  assign: (name, value) =>
    void (value === null ? delete process.env[name] : (process.env[name] = value)),
  set: (name, value) => void ENV.set(name, value),
  erase: (name) => void ENV.erase(name),
  open: (name, value) => void scopes.push(ENV.override({ [name]: value })),
  close: () => scopes.pop().restore(),
  spawn: (env) => void children.push(new Worker(__filename, { env: env ?? undefined })),
  look: (names) => [
    names.map((name) => process.env[name]),
    names.filter((name) => Object.keys(process.env).includes(name)),
  ],
  stop: () => Promise.all(children.splice(0).map((child) => child.terminate())),
};

async function tell([first, ...rest], action, ...args) {
  if (first === undefined) return ACTIONS[action](...args);
  children[first].postMessage([rest, action, ...args]);
  return (await once(children[first], 'message'))[0];
}

const put = (map, name, value) =>
  value === null || value === undefined ? map.delete(name) : map.set(name, value);

/** Plays `steps` on fresh names, so that runs in one process do not meet. */
async function play(steps, prefix) {
  const names = ['A', 'B', 'C'].map((name) => prefix + name);
  const real = new Map([[names[0], 'start']]);
  ENV.update(real);
  const main = { path: [], ownValues: new Map(), isRegistered: true, children: 0 };
  const threads = [main];
  let scope;
  const shownBy = (thread, name) => {
    if (!thread.isRegistered) return thread.copy.get(name);
    const isScoped = scope?.thread === thread && scope.name === name;
    return thread.ownValues.has(name) && !isScoped ? thread.ownValues.get(name) : real.get(name);
  };
  const erased = new Set();

  for (const [turn, [action, who, which, isNull, list]] of steps.entries()) {
    const thread = threads[who % threads.length];
    const [name, value] = [names[which], isNull ? null : `v${turn}`];
    const act = (...args) => tell(thread.path, ...args);
    if (action === 'spawn') {
      // A worker that has not registered hands down a copy that the model does not follow.
      if (threads.length > 3 || !thread.isRegistered || (scope && thread !== main)) continue;
      const own = list && Object.fromEntries(list.map((index) => [names[index], `g${turn}`]));
      const copy = new Map(
        own ? Object.entries(own) : names.map((each) => [each, shownBy(thread, each)]),
      );
      const differing = names.filter((each) => copy.get(each) !== real.get(each));
      const ownValues = new Map(
        own ? differing.map((each) => [each, own[each]]) : thread.ownValues,
      );
      const addable = new Set(own ? differing.filter((each) => !real.has(each)) : []);
      threads.push({
        path: [...thread.path, thread.children++],
        copy,
        ownValues,
        addable,
        children: 0,
      });
      await act('spawn', own);
    } else if (action === 'register') {
      for (const [each, text] of thread.isRegistered ? [] : thread.ownValues) {
        if (thread.addable.has(each) && !real.has(each) && !erased.has(each)) put(real, each, text);
      }
      thread.isRegistered = true;
      await act('register');
    } else if (action === 'scope') {
      if (scope) {
        await tell(scope.thread.path, 'close');
        put(real, scope.name, scope.old);
        scope = undefined;
      } else if (thread.isRegistered) {
        scope = { thread, name, old: real.get(name) };
        put(real, name, value);
        await act('open', name, value);
      }
    } else if (scope?.name !== name && (thread.isRegistered || action !== 'assign')) {
      const written = action === 'erase' ? null : value;
      if (action === 'erase') erased.add(name);
      put(real, name, written);
      thread.ownValues.delete(name);
      if (thread.copy && action === 'erase') thread.copy.delete(name);
      await act(action, name, written);
    }

    same(
      names.map(probe.getenv),
      names.map((each) => real.get(each)),
      `libc after step ${turn}`,
    );
    for (const each of threads) {
      const shown = names.map((text) => shownBy(each, text));
      const listed = names.filter((_, index) => shown[index] !== undefined);
      same(await tell(each.path, 'look', names), [shown, listed]);
    }
  }
  if (scope) await tell(scope.thread.path, 'close');
}

async function checkRegistering(numRuns) {
  const fc = require('fast-check');
  const action = fc.constantFrom(
    'spawn',
    'register',
    'register',
    'assign',
    'set',
    'erase',
    'scope',
  );
  const step = fc.tuple(
    action,
    fc.nat(11),
    fc.nat(2),
    fc.boolean(),
    fc.option(fc.subarray([0, 1, 2]), { freq: 2 }),
  );
  let run = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 40 }), (steps) =>
    play(steps, `RUN_${run++}_`).finally(ACTIONS.stop),
  );
  await fc.assert(property, { seed: 11, numRuns, endOnFailure: true, includeErrorInReport: true });
  return run;
}

module.exports = { checkRegistering };

if (require.main === module) {
  parentPort.on('message', async (message) => parentPort.postMessage(await tell(...message)));
}
