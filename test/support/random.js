/** Returns a function that picks an item of a list, the same ones for the same seed. */
function chooser(seed) {
  let state = seed;
  return (list) => {
    state = (state * 48271) % 2147483647;
    return list[state % list.length];
  };
}

module.exports = { chooser };
