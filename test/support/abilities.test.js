const { has, reasonToSkip } = require('./abilities');

// Otherwise a fault that broke one of these would have its tests skipped, and not fail them.
test('the addon has all of safe writes, the starting environment and tracing, or none', () => {
  const isLinuxBackEnd = has('tracing');
  expect(has('safeWrites')).toBe(isLinuxBackEnd);
  expect(has('startingEnvironment')).toBe(isLinuxBackEnd);
});

test('a misspelt ability is an error and no reason to skip', () => {
  expect(() => reasonToSkip(['safeWrite'])).toThrow(/no ability named safeWrite/);
});
