const { deepStrictEqual: same } = require('node:assert');
const { root, run } = require('../support/child');
const { EVERY, SCENARIOS } = require('./scenarios');

const env = {
  PATH: process.env.PATH,
  TOKEN: 't',
  ROLE: 'main',
  PRIVATE: 'p',
  DENO_NO_UPDATE_CHECK: '1',
};

function checkScenario(name, [command, ...args] = [process.execPath], cwd = root) {
  const scenario = SCENARIOS[name];
  const {
    modes = EVERY,
    expected,
    control = expected,
    skip,
  } = { ...scenario, ...(/deno$/.test(command) && scenario.onDeno) };
  if (skip) return;
  // Bun's main thread has a copy too, so a parent there that does not register is out of the game.
  for (const mode of ['plain', ...(/bun$/.test(command) ? ['all'] : modes)]) {
    const { stdout } = run(command, [...args, 'test/copies/scenarios.js', name, mode], {
      cwd,
      env,
    });
    const wanted = mode === 'plain' ? control : expected;
    same(
      JSON.parse(stdout),
      wanted,
      `${name} (${mode}): ${stdout.trim()}, not ${JSON.stringify(wanted)}`,
    );
  }
}

function checkScenarios(command, cwd) {
  for (const name of Object.keys(SCENARIOS)) checkScenario(name, command, cwd);
  return `${Object.keys(SCENARIOS).length} scenarios of registering, each beside its control\n`;
}

module.exports = { checkScenario, checkScenarios };
