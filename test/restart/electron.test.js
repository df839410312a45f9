const { join } = require('node:path');
const { run } = require('../support/child');

function restartInElectron(wanted, variables) {
  const args = [join(__dirname, 'fixtures/like-electron.js'), JSON.stringify(wanted)];
  return run(process.execPath, args, { env: { KEPT: 'kept', ...variables } }).stdout;
}

const REFUSAL = /^ERR_ENV_CANNOT_RESTART .*"EARLY": this is Electron/;

test('a restart is refused in Electron, whose next run would have no variables', () => {
  expect(restartInElectron({ EARLY: 'e' }, {})).toMatch(REFUSAL);
});

test('a restart to remove a variable is refused in Electron too', () => {
  expect(restartInElectron({ EARLY: null }, { EARLY: 'e' })).toMatch(REFUSAL);
});

test('restartWith returns in Electron if the caller has set the variable', () => {
  expect(restartInElectron({ EARLY: 'e' }, { EARLY: 'e' })).toBe('returned kept\n');
});
