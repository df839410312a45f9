// node load.js PACKAGE: prints the nanoseconds that require takes.
const start = process.hrtime.bigint();
require(String(process.argv[2]));
const elapsed = process.hrtime.bigint() - start;
console.log(String(elapsed));
