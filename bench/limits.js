// node --expose-gc limits.js CASE: what extreme input costs. Each case gets a process of its own.
const { ENV } = require('libc-env');

/** @param {() => unknown} action */
function timed(action) {
  globalThis.gc?.();
  const start = performance.now();
  action();
  return (performance.now() - start) * 1e6;
}

const RAW_SIZE = 16 * 2 ** 20 - 8;

/** @param {() => unknown} action */
function onRawValue(action) {
  const before = process.resourceUsage().maxRSS;
  const time = timed(action);
  return { time, 'peak memory': (process.resourceUsage().maxRSS - before) * 1024 };
}

/**
 * The best of three, as the first also compiles.
 * @param {number} count
 * @param {'oldest' | 'newest'} first
 */
function nested(count, first) {
  const once = () => {
    const scopes = Array.from({ length: count }, (_, i) => ENV.override({ K: String(i) }));
    for (const scope of first === 'oldest' ? scopes : scopes.reverse()) scope.restore();
  };
  return Math.min(timed(once), timed(once), timed(once));
}

/**
 * One scope that begins and ends, the best of five rounds.
 * @param {number} beneath how many layers its name has already
 */
function scopeOver(beneath) {
  const TURNS = 50_000;
  const open = Array.from({ length: beneath }, () => ENV.override({ K: 'open' }));
  const round = () => {
    for (let i = 0; i < TURNS; i++) ENV.override({ K: 'top' }).restore();
  };
  const best = Math.min(...Array.from({ length: 5 }, () => timed(round)));
  for (const scope of open) scope.restore();
  return best / TURNS;
}

/** @param {number} length of each value */
function refusal(length) {
  /** @returns {Generator<[string, string]>} */
  function* endless() {
    for (let i = 0; ; i++) yield [`K${i}`, String(i).padEnd(length)];
  }
  return timed(() => require('node:assert').throws(() => ENV.update(endless()), { code: 'E2BIG' }));
}

/** @type {Record<string, () => Record<string, number>>} */
const CASES = {
  'read 16 MiB that is not UTF-8'() {
    ENV.set('RAW', Buffer.alloc(RAW_SIZE, 0xff));
    return onRawValue(() => ENV.RAW);
  },
  'write it back'() {
    const text = Buffer.alloc(2 * RAW_SIZE, '\udcff', 'utf16le').toString('utf16le');
    return onRawValue(() => ENV.set('RAW', text));
  },
  'nested overrides, oldest first': () => ({
    10000: nested(1e4, 'oldest'),
    100000: nested(1e5, 'oldest'),
  }),
  'nested overrides, newest first': () => ({
    10000: nested(1e4, 'newest'),
    100000: nested(1e5, 'newest'),
  }),
  'a scope over other layers'() {
    ENV.set('K', 'open');
    return { 0: scopeOver(0), 10000: scopeOver(1e4) };
  },
  'refuse an endless source': () => ({ 'small values': refusal(1), 'large values': refusal(1000) }),
};

module.exports = { LIMIT_CASES: Object.keys(CASES), RAW_SIZE };

if (require.main === module) {
  const operation = String(process.argv[2]);
  const rows = Object.entries(CASES[operation]?.() ?? {}).map(([subject, value]) => ({
    operation,
    subject,
    value,
    unit: subject === 'peak memory' ? 'B' : 'ns',
  }));
  console.log(JSON.stringify(rows));
}
