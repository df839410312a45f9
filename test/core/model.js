// Random writes, ours and other code's, after each of which every way of reading must agree with
// libc's getenv and environ. Where no other code has written, a plain Map must agree as well.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const fc = require('fast-check');
const probe = require('../fixtures/probe');

const NAMES = ['A', 'B', 'AB', 'BA', 'LONGER', '386', '__proto__'];
const name = fc.constantFrom(...NAMES);
const value = fc.constantFrom('', '1', '2', 'a=b', 'long'.repeat(20));
const pairs = fc.array(fc.tuple(name, fc.option(value)), { maxLength: 5 });
const index = fc.nat(7);

const put = (model, [key, text]) => (text === null ? model.delete(key) : model.set(key, text));
const step = (label, ...args) => fc.tuple(fc.constant(label), ...args);

/** Each takes the library and the model, and does the same to both. */
const OURS = {
  set: ({ ENV }, model, ...pair) => (ENV.set(...pair), put(model, pair)),
  default({ setenv }, model, key, text) {
    is(setenv(key, text, false), !model.has(key));
    if (!model.has(key)) model.set(key, text);
  },
  putenv: ({ putenv }, model, key, text) => (putenv(`${key}=${text}`), model.set(key, text)),
  delete: ({ ENV }, model, key) => (is(ENV.delete(key), model.get(key)), model.delete(key)),
  update: ({ ENV }, model, list) => (ENV.update(list), list.forEach((pair) => put(model, pair))),
  replace({ ENV }, model, list) {
    ENV.replace(list);
    model.clear();
    list.forEach((pair) => put(model, pair));
  },
  with: ({ ENV }, model, list) => ENV.with(list, () => NAMES.map(ENV.get)),
  clear: ({ ENV }, model) => (ENV.clear(), model.clear()),
};
const ourSteps = [
  step('set', name, fc.option(value)),
  step('default', name, value),
  step('putenv', name, value),
  step('delete', name),
  step('update', pairs),
  step('replace', pairs),
  step('with', pairs),
  step('clear'),
];

const FOREIGN = {
  setenv: probe.setenv,
  unsetenv: probe.unsetenv,
  clearenv: probe.clearenv,
  lend: (buffer, key, text) => probe.putenv(buffer, `${key}=${text}`),
  edit: (buffer, key, text) => probe.edit(buffer, `${key}=${text}`),
  cut: probe.cut,
  move: probe.move,
  nullEnviron: probe.nullEnviron,
  processEnv: (key, text) => (process.env[key] = text),
};
const foreignSteps = [
  step('setenv', name, value),
  step('unsetenv', name),
  step('clearenv'),
  step('nullEnviron'),
  step('lend', fc.nat(1), name, value),
  step('edit', fc.nat(1), name, value),
  step('cut', index),
  step('move', index, fc.nat(1)),
  step('processEnv', name, value),
];

function liveVariables() {
  const variables = new Map();
  for (const entry of probe.entries()) {
    const [, key, text] = /^([^=]*)=(.*)$/s.exec(entry);
    if (!variables.has(key)) variables.set(key, text);
  }
  return variables;
}

function expectAgreement({ ENV, getenv }) {
  const address = probe.environAddress();
  // A read sees a change, the next finds a shortcut, the third takes it, the fourth needs no lock.
  for (let read = 0; read < 4; read++) same(NAMES.map(getenv), NAMES.map(probe.getenv));
  same(ENV.entries(), [...liveVariables()]);
  same(ENV.toObject(), Object.fromEntries(liveVariables()));
  is(probe.environAddress(), address, 'reading changed environ');
}

/** `libraries` are copies of the JavaScript, all over one addon. */
function checkAgainstModel(libraries, { foreign, numRuns }) {
  const steps = fc.array(fc.oneof(...ourSteps, ...(foreign ? foreignSteps : [])), {
    size: 'large',
    maxLength: 60,
  });
  const property = fc.property(steps, (list) => {
    libraries[0].ENV.replace(NAMES.map((key) => [key, 'start']));
    let model = liveVariables();
    list.forEach(([label, ...args], turn) => {
      if (label in OURS) {
        OURS[label](libraries[turn % libraries.length], model, ...args);
        same(liveVariables(), model);
      } else {
        FOREIGN[label](...args);
        model = liveVariables();
      }
      libraries.forEach(expectAgreement);
    });
  });
  const saved = libraries[0].ENV.toObject();
  try {
    fc.assert(property, { seed: 20261221, numRuns });
  } finally {
    libraries[0].ENV.replace(saved);
  }
}

module.exports = { checkAgainstModel };
