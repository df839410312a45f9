// Text that was cut inside a surrogate pair. Node stores U+FFFD for the half that is left.
const { ANY_PARENT } = require('../support/parents');

/** Calls `order` in this thread and then in a worker. It can use no outer variable. */
const inEachThread = (order) =>
  async function play(tools) {
    order(tools);
    await tools.startThread().run(order);
  };

function writeCutValues({ isControl, probe, register }) {
  const { strictEqual: is } = require('node:assert');
  const { isMainThread } = require('node:worker_threads');
  // On Bun, and in a worker on Deno, the runtime's own process.env keeps the text as it is.
  const keepsText = process.versions.bun || (process.versions.deno && !isMainThread);
  register();
  const cuts = { 'fix 😀': [0, 5], '😀 fixed': [1] };
  for (const [whole, range] of Object.entries(cuts)) {
    const cut = whole.slice(...range);
    const mended = cut.toWellFormed();
    process.env.MESSAGE = cut;
    is(keepsText ? process.env.MESSAGE.toWellFormed() : process.env.MESSAGE, mended);
    if (isControl) continue;
    // On Windows, getenv gives text in the system's code page, which has no U+FFFD.
    if (probe.wgetenv) is(probe.wgetenv('MESSAGE'), mended);
    else is(probe.getenv('MESSAGE'), Buffer.from(mended).toString('latin1'));
  }
}

function useCutName({ ENV, isControl, register }) {
  const { strictEqual: is } = require('node:assert');
  const { isMainThread } = require('node:worker_threads');
  // On Bun, and in a worker on Deno, the runtime's own process.env keeps the name as it is.
  const keepsName = process.versions.bun || (process.versions.deno && !isMainThread);
  register();
  const cut = 'NAME_😀'.slice(0, 6);
  const countListed = () => Object.keys(process.env).filter((name) => /^NAME_/.test(name)).length;
  process.env[cut] = 'value';
  is(process.env[cut], 'value');
  is(cut in process.env, true);
  is(countListed(), 1);
  if (!keepsName) is(process.env['NAME_\ufffd'], 'value');
  if (!isControl) is(ENV.get('NAME_\ufffd'), 'value');

  delete process.env[cut];
  is(process.env[cut], undefined);
  is(countListed(), 0);
  if (!isControl) is(ENV.get('NAME_\ufffd'), undefined);
}

module.exports = {
  'process.env takes a value that was cut inside a surrogate pair, and stores U+FFFD': {
    ...ANY_PARENT,
    play: inEachThread(writeCutValues),
  },

  'process.env takes a name that was cut inside a surrogate pair, and files it under U+FFFD': {
    ...ANY_PARENT,
    play: inEachThread(useCutName),
  },
};
