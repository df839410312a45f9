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

/** @param {import('./shared').Results} results */
function report({ machine, rows, targets }) {
  const others = rows
    .filter((row) => !row.state)
    .map((row) => [row.operation, row.subject, amount(row)]);
  const verdicts = targets.map((t) => [t.target, t.wanted, t.measured, t.met ? 'met' : 'MISSED']);
  return [
    `${machine}.\nIn brackets: how many times better than the operation's first line.`,
    ...STATES.map(
      (state) => `State: ${state}\n\n${grid(rows.filter((row) => row.state === state))}`,
    ),
    table([['operation', 'subject', 'figure'], ...others]),
    table([['target, in the worst of its states', 'wanted', 'measured', 'result'], ...verdicts]),
  ].join('\n\n');
}

module.exports = { amount, report, short, table };
