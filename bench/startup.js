// What loading and restarting cost, as medians over new processes in a project of their own.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { environmentOf, median } = require('./shared');

const RUNS = 41;

/** @param {string} code */
const timing = (code) =>
  `const start = process.hrtime.bigint(); ${code}; const time = process.hrtime.bigint() - start; console.log(String(time));`;
const LOAD = "const { ENV, restartFor, restartWith } = require('libc-env');";

const FILES = {
  // Node takes a while over its first package, whichever that is, so an empty one is the control.
  'node_modules/empty/package.json': '{ "exports": "./index.js" }',
  'node_modules/empty/index.js': '',
  'empty.js': timing("require('empty')"),
  'load.js': timing(LOAD),
  'idle.js': LOAD + timing("restartFor('APP_SETTING_0', 'ABSENT')"),
  'idle-with.js':
    LOAD + timing("restartWith({ APP_SETTING_0: '/some/ordinary/value/0', ABSENT: null })"),
  'start.js': `${LOAD} console.log(process.ppid);`,
  'restart.js': `${LOAD} ENV.EARLY = 'e'; restartFor('EARLY'); console.log(process.ppid);`,
};

/** @returns {import('./shared').Row[]} */
function startupRows() {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'libc-env-bench-'));
  const options = { cwd, env: environmentOf(100) };
  /** @param {string} file */
  const printed = (file) => Number(execFileSync(process.execPath, [file], options));
  /** @param {string} file */
  function wallTime(file) {
    const start = performance.now();
    printed(file);
    return (performance.now() - start) * 1e6;
  }
  /** @type {[operation: string, subject: string, measure: () => number][]} */
  const subjects = [
    ['load', 'an empty package', () => printed('empty.js')],
    ['load', 'libc-env', () => printed('load.js')],
    ['restartFor', 'nothing to do', () => printed('idle.js')],
    ['restartWith', 'nothing to do', () => printed('idle-with.js')],
    ['whole program', 'as it is', () => wallTime('start.js')],
    ['whole program', 'with a restart', () => wallTime('restart.js')],
  ];
  try {
    for (const [path, text] of Object.entries(FILES)) {
      fs.mkdirSync(dirname(join(cwd, path)), { recursive: true });
      fs.writeFileSync(join(cwd, path), text);
    }
    for (const path of ['package.json', 'dist', 'build/Release/addon.node']) {
      fs.cpSync(join(__dirname, '..', path), join(cwd, 'node_modules/libc-env', path), {
        recursive: true,
      });
    }
    // In turns, so that a slow spell meets all. An odd count of processes in each round gives each
    // subject both cores.
    const round = () => (printed('empty.js'), subjects.map(([, , measure]) => measure()));
    const rounds = Array.from({ length: RUNS }, round);
    const waiting = Number(printed('restart.js') !== process.pid);
    return [
      ...subjects.map(([operation, subject], index) => {
        const value = median(rounds.map((round) => Number(round[index])));
        return { operation, subject, value, unit: /** @type {const} */ ('ns') };
      }),
      { operation: 'restartFor', subject: 'processes left waiting', value: waiting, unit: '' },
    ];
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}

module.exports = { startupRows };
