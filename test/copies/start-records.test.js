// A start record holds a copy of the whole environment, so it must not outlive its worker for good.
const { join } = require('node:path');
const { run } = require('../support/child');

function recordsLeft(how) {
  const program = join(__dirname, 'fixtures/ended-workers.js');
  return JSON.parse(run(process.execPath, [program, how]).stdout);
}

test("the next worker's start frees the record of a worker whose exit listeners were removed", () => {
  expect(recordsLeft('listeners-removed')).toEqual([...Array(9).fill(false), true]);
});

test('the start records that a thread has left are freed when that thread is terminated', () => {
  expect(recordsLeft('parent-terminated')).toEqual([false, false]);
});
