// What one read costs in this process's environment. Try: node examples/measure.js HOME
const { ENV, getenv } = require('libc-env');

const name = process.argv[2] ?? 'PATH';
const READS = 200_000;

/** @param {() => unknown} read */
function nanosecondsOf(read) {
  const rounds = Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (let i = 0; i < READS; i++) read();
    return ((performance.now() - start) * 1e6) / READS;
  });
  // The best round, as the first also compiles.
  return Math.round(Math.min(...rounds));
}

console.log(`Reading ${name}, among ${ENV.size} variables`);
console.log(`  process.env[name] ${nanosecondsOf(() => process.env[name])} ns`);
console.log(`  ENV[name]         ${nanosecondsOf(() => ENV[name])} ns`);
console.log(`  getenv(name)      ${nanosecondsOf(() => getenv(name))} ns`);
