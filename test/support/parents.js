// Options of a scenario that must hold whatever its main thread has done. scenarios.js explains them.
const ANY_PARENT = { hasControl: true, parents: ['registered', 'loaded', 'plain'] };

module.exports = { ANY_PARENT };
