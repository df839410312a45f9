/**
 * One figure. The first subject of each operation is the one that the others are compared with.
 * @typedef {{ operation: string, subject: string, size: number, value: number, unit: 'ns' | 'B' }} Row
 * @typedef {{ target: string, wanted: string, measured: string, met: boolean }} Verdict
 * @typedef {{ machine: string, rows: Row[], targets: Verdict[] }} Results
 */

// Varied, as in life: glibc's getenv passes over a name by its first two letters.
const PREFIXES = 'APP AWS CI DATABASE GIT JAVA LC NODE npm_config REDIS SSH TERM XDG'.split(' ');

/** @param {number} index */
const nameAt = (index) => `${PREFIXES[index % PREFIXES.length]}_SETTING_${index}`;

/** @param {number} size */
function environmentOf(size) {
  const pairs = Array.from({ length: size }, (_, i) => [nameAt(i), `/some/ordinary/value/${i}`]);
  return /** @type {Record<string, string>} */ (Object.fromEntries(pairs));
}

/**
 * Gives eight names in turn, spread evenly over an environment of this size.
 * @param {number} size
 * @param {string} [suffix] makes them absent
 */
function rotation(size, suffix = '') {
  const spread = Array.from({ length: 8 }, (_, i) => nameAt(Math.floor(((i + 0.5) * size) / 8)));
  // Through property keys, which V8 interns as it does the literals in a real program.
  const names = Object.keys(Object.fromEntries(spread.map((name) => [name + suffix, 0])));
  return (/** @type {number} */ turn) => /** @type {string} */ (names[turn & 7]);
}

/** @param {string} name */
const fixture = (name) => require(`../test/fixtures/build/Release/${name}.node`);

/**
 * @param {Row[]} rows
 * @param {string} operation
 * @param {string} subject
 * @param {number} size
 */
function valueOf(rows, operation, subject, size) {
  const row = rows.find(
    (r) => r.operation === operation && r.subject === subject && r.size === size,
  );
  return row?.value ?? NaN;
}

module.exports = { environmentOf, fixture, rotation, valueOf };
