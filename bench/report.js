// The results as Markdown tables, which read well in a terminal too.
const { STATES } = require('./shared');

/** @param {Pick<import('./shared').Row, 'value' | 'unit'>} row */
function amount({ value, unit }) {
  if (unit === '') return String(value);
  if (unit === 'B')
    return value < 1e6 ? `${Math.round(value)} B` : `${Math.round(value / 2 ** 20)} MiB`;
  const [scale, name] = value < 1e3 ? [1, 'ns'] : value < 1e6 ? [1e3, 'µs'] : [1e6, 'ms'];
  return `${short(value / scale)} ${name}`;
}

/** @param {number} number */
const short = (number) => number.toFixed(number < 1 ? 2 : number < 10 ? 1 : 0);

/** @param {string[][]} lines the first is the heading */
function table(lines) {
  const [heading = [], ...body] = lines;
  const widths = heading.map((_, i) => Math.max(...lines.map((line) => line[i]?.length ?? 0)));
  return [heading, widths.map((width) => '-'.repeat(width)), ...body]
    .map((line) => `| ${line.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join(' | ')} |`)
    .join('\n');
}

/** @param {import('./shared').Row[]} rows of one state */
function grid(rows) {
  const sizes = [...new Set(rows.map((row) => row.size))];
  const lines = [['operation', 'subject', ...sizes.map((size) => `${size} variables`)]];
  for (const operation of new Set(rows.map((row) => row.operation))) {
    const group = rows.filter((row) => row.operation === operation);
    [...new Set(group.map((row) => row.subject))].forEach((subject, index) => {
      const cells = group
        .filter((row) => row.subject === subject)
        .map((row) => {
          const rival = group.find(({ size }) => size === row.size) ?? row;
          return amount(row) + (index > 0 ? ` (${short(rival.value / row.value)}x)` : '');
        });
      lines.push([index === 0 ? operation : '', subject, ...cells]);
    });
  }
  return table(lines);
}

/**
 * One line for each operation: the case that falls furthest short of its target, or comes nearest.
 * @param {import('./shared').Verdict[]} targets
 */
function worstCases(targets) {
  const lines = [...new Set(targets.map(({ operation }) => operation))].flatMap((operation) => {
    const cases = targets
      .filter((each) => each.operation === operation)
      .sort((a, b) => a.margin - b.margin);
    const missed = cases.filter(({ met }) => !met).length;
    const result = missed > 0 ? `MISSED in ${missed} of ${cases.length}` : 'met';
    return cases
      .slice(0, 1)
      .map(({ what, wanted, measured }) => [operation, what, wanted, measured, result]);
  });
  return table([['operation', 'worst case', 'wanted', 'measured', 'result'], ...lines]);
}

/** @param {import('./shared').Results} results */
function fullGrid({ rows, targets }) {
  const others = rows
    .filter((row) => !row.state)
    .map((row) => [row.operation, row.subject, amount(row)]);
  const missed = targets
    .filter(({ met }) => !met)
    .map((t) => [t.operation, t.what, t.wanted, t.measured]);
  return [
    "In brackets: how many times better than the operation's first line.",
    ...STATES.map(
      (state) => `State: ${state}\n\n${grid(rows.filter((row) => row.state === state))}`,
    ),
    table([['operation', 'subject', 'figure'], ...others]),
    table([['operation', 'missed case', 'wanted', 'measured'], ...missed]),
  ];
}

/** @type {(results: import('./shared').Results, withGrid?: boolean) => string} */
const report = (results, withGrid) =>
  [
    `${results.machine}.\nUnless a line says otherwise: how many times as fast as process.env.`,
    ...(withGrid ? fullGrid(results) : []),
    worstCases(results.targets),
  ].join('\n\n');

module.exports = { amount, report, short, table };
