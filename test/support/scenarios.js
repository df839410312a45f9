// Scenarios are tests that need a new process each, and that run on every runtime.
//
// A file of them exports `{ sentence: play }` or `{ sentence: { play, ...options } }`:
// - `hasControl`: it is played once more without the package, with `isControl` set;
// - `parents`: it is played once for each of these main threads, and else once with `plain`:
//   `plain` has done nothing, `loaded` has loaded the package, and `registered` has registered;
// - `needs`: the abilities (see abilities.js) without which it is skipped;
// - `skip`: `{ bun, deno }`, the reason why it does not apply there.
//
// RUNTIME scenarios.js FILE SENTENCE MODE plays one. The mode is a kind of parent, or `control`.
const { readdirSync } = require('node:fs');
const { basename, join, relative } = require('node:path');
const { root, run } = require('./child');

const SHELL = {
  PATH: process.env.PATH,
  TOKEN: 't',
  ROLE: 'main',
  PRIVATE: 'p',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
};

const withOptions = (scenario) => (scenario.play ? scenario : { play: scenario });

function reasonToSkipOn(runtime, { needs, skip = {} }) {
  if (skip[runtime]) return `on ${runtime}, ${skip[runtime]}`;
  // Not at the top: a scenario's process must load the package before worker_threads.
  return require('./abilities').reasonToSkip(needs);
}

/** `[sentence, check, reasonToSkip]` for each scenario of this file, on this command line. */
function scenarioCases(file, [command, ...args] = [process.execPath], cwd = root) {
  const play = (...rest) =>
    run(command, [...args, 'test/support/scenarios.js', relative(root, file), ...rest], {
      cwd,
      env: SHELL,
    });
  return Object.entries(require(file)).map(([sentence, scenario]) => {
    const options = withOptions(scenario);
    const { hasControl, parents } = options;
    const check = () => {
      if (hasControl) play(sentence, 'control');
      // Bun's main thread has a copy too, so nothing that an unregistered one does there is real.
      const modes =
        parents && basename(command) === 'bun' ? ['registered'] : (parents ?? ['plain']);
      for (const mode of modes) play(sentence, mode);
    };
    return [sentence, check, reasonToSkipOn(basename(command), options)];
  });
}

function scenarioFiles(folder = join(root, 'test')) {
  const paths = readdirSync(folder, { recursive: true });
  return paths.filter((path) => path.endsWith('.scenarios.js')).map((path) => join(folder, path));
}

/** Hands the scenarios of a folder to Jest. test/platforms plays them on the other runtimes. */
function declareScenarios(folder) {
  const { declareCases } = require('./conditions');
  for (const file of scenarioFiles(folder)) {
    describe(basename(file), () => declareCases(scenarioCases(file)));
  }
}

async function main([file, sentence, mode]) {
  // Until the scenario has got to its end, so that one that hangs with nothing to wait for fails.
  process.exitCode = 2;
  // Before worker_threads, which the package must not need to have been loaded first.
  if (mode === 'loaded') require('libc-env');
  if (mode === 'registered') require('libc-env/register');
  const tools = require('./remote').toolsFor(mode);
  try {
    await withOptions(require(join(root, file))[sentence]).play(tools);
  } catch (error) {
    console.error(`In the mode ${mode}:`, error);
    process.exit(1);
  }
  process.exit(0);
}

module.exports = { declareScenarios, scenarioCases, scenarioFiles };

if (require.main === module) main(process.argv.slice(2));
