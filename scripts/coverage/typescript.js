// Measures src/ with istanbul. V8's own coverage will not do: NODE_V8_COVERAGE would show up in the
// environments that the tests compare, and it saves nothing for a process that restarts or is killed.
const fs = require('node:fs');
const { join } = require('node:path');
const { createCoverageMap } = require('istanbul-lib-coverage');
const { createInstrumenter } = require('istanbul-lib-instrument');
const { createContext } = require('istanbul-lib-report');
const reports = require('istanbul-reports');
const { startCountFile } = require('./count-file');

/** @typedef {import('istanbul-lib-coverage').FileCoverageData} FileCoverage */
/** @typedef {{ file: FileCoverage, record: string }} InstrumentedFile */

/**
 * Rewrites a source file in place, and makes an empty record for it.
 * @param {string} path
 * @param {string} record
 * @returns {InstrumentedFile}
 */
function instrumentFile(path, record) {
  const counters = JSON.stringify(require.resolve('./counters'));
  const options = {
    esModules: true,
    parserPlugins: ['typescript'],
    coverageGlobalScope: `require(${counters}).scopeFor(${JSON.stringify(record)})`,
    coverageGlobalScopeFunc: false,
  };
  const instrumenter = createInstrumenter(options);
  fs.writeFileSync(path, instrumenter.instrumentSync(fs.readFileSync(path, 'utf8'), path));
  startCountFile(record);
  return { file: instrumenter.lastFileCoverage(), record };
}

/**
 * @param {string} sources the folder whose files to rewrite
 * @param {string} records the folder in which to keep their records
 */
function instrument(sources, records) {
  fs.mkdirSync(records, { recursive: true });
  return fs
    .readdirSync(sources, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => instrumentFile(join(sources, path), join(records, encodeURIComponent(path))));
}

/**
 * The file's coverage, with 1 for each counter that its record names. counters.js has the format.
 * @param {InstrumentedFile} instrumented
 * @returns {FileCoverage}
 */
function withCounts({ file, record }) {
  const reached = new Set(fs.readFileSync(record, 'utf8').split('\n'));
  /** @param {(string | number)[]} words */
  const countOf = (...words) => Number(reached.has(words.join(' ')));
  for (const key of Object.keys(file.s)) file.s[key] = countOf('s', key);
  for (const key of Object.keys(file.f)) file.f[key] = countOf('f', key);
  for (const [key, ways] of Object.entries(file.b)) {
    file.b[key] = ways.map((_, way) => countOf('b', key, way));
  }
  return file;
}

/**
 * Prints the files that have code which no test reached, and writes HTML and JSON to `folder`.
 * @param {InstrumentedFile[]} files
 * @param {string} folder
 */
function report(files, folder) {
  const coverageMap = createCoverageMap();
  for (const file of files) coverageMap.addFileCoverage(withCounts(file));
  const context = createContext({ coverageMap, dir: folder });
  reports.create('html').execute(context);
  reports.create('json').execute(context);
  reports.create('text', { skipFull: true }).execute(context);
  reports.create('text-summary').execute(context);
}

module.exports = { instrument, report };
