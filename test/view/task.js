// A pool's task that does nothing.
module.exports = () => {};
