// npm run bench [-- --json]
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { report } = require('./report');
const { environmentOf } = require('./shared');
const { judge } = require('./targets');

/** @import { Row } from './shared' */

const SIZES = [30, 100, 1000, 10_000];
const LOADS = 15;

/**
 * What a new Node prints, when it inherits `size` variables and nothing else.
 * @param {number} size
 * @param {string[]} args
 */
function inChild(size, ...args) {
  const env = environmentOf(size);
  return execFileSync(process.execPath, args, { env, encoding: 'utf8' });
}

/**
 * @param {number} size
 * @param {string} file
 * @param {string[]} args
 * @returns {Row[]}
 */
function rowsFrom(size, file, ...args) {
  // The compiler's threads allocate too, and would blur the count of bytes.
  const flags = file === 'memory.js' ? ['--expose-gc', '--single-threaded'] : [];
  return JSON.parse(inChild(size, ...flags, join(__dirname, file), String(size), ...args));
}

/**
 * Node takes a while over its first package, whichever that is, so an empty one is the control.
 * @param {number} size
 * @returns {Row[]}
 */
function loadTimes(size) {
  const project = fs.mkdtempSync(join(os.tmpdir(), 'libc-env-bench-'));
  try {
    const empty = join(project, 'node_modules/empty');
    fs.mkdirSync(empty, { recursive: true });
    fs.writeFileSync(join(empty, 'package.json'), '{ "exports": "./index.js" }');
    fs.writeFileSync(join(empty, 'index.js'), '');
    for (const path of ['package.json', 'dist', 'build/Release/addon.node']) {
      fs.cpSync(join(__dirname, '..', path), join(project, 'node_modules/libc-env', path), {
        recursive: true,
      });
    }
    const main = join(project, 'main.js');
    fs.copyFileSync(join(__dirname, 'load.js'), main);
    const packages = { 'an empty package': 'empty', 'libc-env': 'libc-env' };
    // Not in turns: new processes alternate between cores, whose speeds can differ by half.
    return Object.entries(packages).map(([subject, name]) => {
      const runs = Array.from({ length: LOADS }, () => Number(inChild(size, main, name)));
      return { operation: 'load', subject, size, value: Math.min(...runs), unit: 'ns' };
    });
  } finally {
    fs.rmSync(project, { recursive: true, force: true });
  }
}

function describeMachine() {
  const { header } = /** @type {{ header: Record<string, string> }} */ (process.report.getReport());
  const libc = header.glibcVersionRuntime ? `, glibc ${header.glibcVersionRuntime}` : '';
  const processor = `${os.cpus()[0]?.model ?? os.arch()}, ${os.availableParallelism()} cores`;
  return `${processor}, ${process.platform}-${process.arch}${libc}, Node ${process.versions.node}`;
}

const { json } = parseArgs({ options: { json: { type: 'boolean' } } }).values;

/** @type {Record<string, (size: number) => Row[]>} */
const PARTS = {
  reads: (size) => rowsFrom(size, 'operations.js', 'reads'),
  writes: (size) => rowsFrom(size, 'operations.js', 'writes'),
  'bulk writes': (size) => rowsFrom(size, 'operations.js', 'bulk'),
  workers: (size) => rowsFrom(size, 'workers.js'),
  memory: (size) =>
    ['process.env', 'ENV.set', 'ENV.update'].flatMap((way) => rowsFrom(size, 'memory.js', way)),
  load: loadTimes,
};

const steps = Object.entries(PARTS).flatMap((part) => SIZES.map((size) => ({ part, size })));
const rows = steps.flatMap(({ part: [name, measure], size }, index) => {
  console.error(`[${index + 1}/${steps.length}] ${name}, ${size} variables`);
  return measure(size);
});
const results = { machine: describeMachine(), rows, targets: judge(rows) };
console.log(json ? JSON.stringify(results, null, 2) : report(results));
