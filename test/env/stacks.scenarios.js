// Real threads open and end scopes and checkpoints, write, erase and are terminated at random. After
// each step, libc must agree with a plain model, byte for byte.
const { deepStrictEqual: same } = require('node:assert');
const { chooser } = require('../support/random');
const { StacksModel } = require('./stacks-model');

// Windows stores only text, and its C runtimes drop an empty value. So there the values are ASCII,
// and are read through Node's own process.env, which on the main thread is the system's block.
const isWindows = process.platform === 'win32';
const withRawByte = (byte) => `raw ${isWindows ? byte.charCodeAt(0) : byte}`;
const realValue = ({ probe }, name) => (isWindows ? process.env[name] : probe.getenv(name));
const realEntries = ({ probe }) =>
  isWindows ? Object.entries(process.env).map((entry) => entry.join('=')) : probe.entries();

const NAMES = ['A', 'B', 'C'];
// As the probe shows them, a byte to a character.
const VALUES = ['', '1', '2', withRawByte('\xff'), 'long'.repeat(100), undefined];

const toBytes = (values) =>
  Object.entries(values).map(([name, value]) => [name, value && Buffer.from(value, 'latin1')]);

const ORDERS = {
  begin: ({ ENV, memory }, [id, pairs]) => void (memory[id] = ENV.override(pairs)),
  checkpoint: ({ checkpoint, memory }, id) => void (memory[id] = checkpoint()),
  restore: ({ memory }, id) => memory[id].restore(),
  set: ({ ENV }, [pair]) => void ENV.set(...pair),
  update: ({ ENV }, pairs) => void ENV.update(pairs),
  erase: ({ ENV }, name) => void ENV.erase(name),
};

async function playRun(tools, seed) {
  const choose = chooser(seed);
  const start = { A: 'start', B: undefined, C: withRawByte('\xfe') };
  tools.ENV.update(toBytes(start));
  const others = () => realEntries(tools).filter((entry) => !/^[ABC]=/.test(entry));
  const othersAtStart = others();
  const model = new StacksModel(start);
  let ids = 0;
  const newWorker = () => ({ id: ++ids, open: [], ...tools.startThread() });
  const main = { id: 'main', open: [], run: (order, data) => order(tools, data) };
  const threads = [main, newWorker(), newWorker(), newWorker()];
  const someValues = () => ({ [choose(NAMES)]: choose(VALUES), [choose(NAMES)]: choose(VALUES) });

  async function restore(thread, item) {
    await thread.run(ORDERS.restore, item.id);
    item.undo();
  }

  const STEPS = {
    async scope(thread) {
      const values = someValues();
      const id = `${seed} ${++ids}`;
      await thread.run(ORDERS.begin, [id, toBytes(values)]);
      const scope = model.begin(thread.id, values);
      thread.open.push({ id, isScope: true, undo: () => model.end(scope) });
    },
    async checkpoint(thread) {
      const id = `${seed} ${++ids}`;
      await thread.run(ORDERS.checkpoint, id);
      thread.open.push({ id, undo: model.checkpoint(thread.id) });
    },
    // A scope stays in the list, as a checkpoint may bring it back to life.
    async end(thread) {
      const item = choose(thread.open.slice(-4));
      if (!item) return;
      await restore(thread, item);
      if (!item.isScope) thread.open.splice(thread.open.indexOf(item), 1);
    },
    async write(thread) {
      const values = someValues();
      const pairs = toBytes(values);
      await thread.run(pairs.length === 1 ? ORDERS.set : ORDERS.update, pairs);
      for (const [name, value] of Object.entries(values)) model.write(thread.id, name, value);
    },
    async erase(thread) {
      const name = choose(NAMES);
      await thread.run(ORDERS.erase, name);
      model.erase(name);
    },
    async terminate(thread) {
      if (thread === main) return;
      await thread.stop();
      model.terminate(thread.id);
      threads[threads.indexOf(thread)] = newWorker();
    },
  };
  const often = (step, count) => Array(count).fill(step);
  const mix = [
    ...often('scope', 8),
    ...often('checkpoint', 5),
    ...often('end', 18),
    ...often('write', 10),
    'erase',
    'terminate',
  ];
  const check = (when) =>
    same(
      NAMES.map((name) => realValue(tools, name)),
      NAMES.map((name) => model.real(name)),
      `seed ${seed}, ${when}`,
    );

  for (let turn = 0; turn < 300; turn++) {
    const step = choose(mix);
    await STEPS[step](choose(threads));
    check(`turn ${turn}, ${step}`);
  }
  for (const worker of threads.slice(1)) {
    await worker.stop();
    model.terminate(worker.id);
  }
  for (const item of main.open) if (item.isScope) await restore(main, item);
  check('after the last scope');
  same(others(), othersAtStart);
}

module.exports = {
  'random scopes, checkpoints, writes, erasures and terminations agree with the model': {
    async play(tools) {
      for (let seed = 1; seed <= (process.versions.deno ? 3 : 16); seed++)
        await playRun(tools, seed);
    },
  },
};
