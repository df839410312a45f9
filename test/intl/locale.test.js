const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');
const { LOCALE_CASES } = require('./locale-cases');

for (const [name, check] of Object.entries(LOCALE_CASES)) {
  testNeeding('posixLocale')(name, () => check(process.execPath));
}

testNeeding('posixLocale')(
  'a checkpoint restores the locale, even if native code has already restored the variable',
  () => {
    const halves = ({ checkpoint, ENV, probe }) => {
      require('libc-env/locale');
      const saved = checkpoint();
      ENV.LC_ALL = 'en_US';
      probe.setenv('LC_ALL', 'de_DE');
      const before = (0.5).toLocaleString();
      saved.restore();
      return [before, (0.5).toLocaleString()];
    };
    expect(inChild(halves, { env: { LC_ALL: 'de_DE' } })).toEqual(['0.5', '0,5']);
  },
);

testNeeding('posixLocale')('libc-env/locale refuses to load in a Node that has no ICU', () => {
  const load = () => {
    delete process.versions.icu;
    try {
      require('libc-env/locale');
      return 'loaded';
    } catch (error) {
      return error.code;
    }
  };
  expect(inChild(load)).toBe('ERR_ENV_UNSUPPORTED');
});
