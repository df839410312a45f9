// The results as Markdown tables, which read well in a terminal too.

/** @param {Pick<import('./shared').Row, 'value' | 'unit'>} row */
function amount({ value, unit }) {
  if (unit === 'B') return `${Math.round(value)} B`;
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

/** @param {import('./shared').Results} results */
function report({ machine, rows, targets }) {
  const sizes = [...new Set(rows.map((row) => row.size))];
  const figures = [['operation', 'subject', ...sizes.map((size) => `${size} variables`)]];
  for (const operation of new Set(rows.map((row) => row.operation))) {
    const group = rows.filter((row) => row.operation === operation);
    [...new Set(group.map((row) => row.subject))].forEach((subject, index) => {
      const cells = group
        .filter((row) => row.subject === subject)
        .map((row) => {
          const rival = group.find(({ size }) => size === row.size) ?? row;
          const compared = index > 0 && operation !== 'load';
          return amount(row) + (compared ? ` (${short(rival.value / row.value)}x)` : '');
        });
      figures.push([index === 0 ? operation : '', subject, ...cells]);
    });
  }
  const verdicts = targets.map((t) => [t.target, t.wanted, t.measured, t.met ? 'met' : 'MISSED']);
  return [
    `${machine}.\nIn brackets: how many times better than the operation's first line.`,
    table(figures),
    table([
      ['target, at 100 variables unless it says', 'wanted', 'measured', 'result'],
      ...verdicts,
    ]),
  ].join('\n\n');
}

module.exports = { amount, report, short };
