const fc = require('fast-check');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');
const { checkAgainstModel } = require('./model');

function loadAnew() {
  jest.resetModules();
  return require('libc-env');
}

testNeeding('environ')('random operations agree with a model and with libc', () => {
  checkAgainstModel([loadAnew()], { foreign: false, numRuns: 100 });
});

testNeeding('environ')(
  'two copies of the JavaScript over one addon stay fresh under foreign writes',
  () => {
    const libraries = [loadAnew(), loadAnew()];
    expect(libraries[0].ENV === libraries[1].ENV).toBe(false);
    checkAgainstModel(libraries, { foreign: true, numRuns: 150 });
  },
);

testNeeding('environ')(
  "reads stay fresh under foreign writes and writes to the main thread's real process.env",
  () => {
    inChild(() => {
      require('../core/model').checkAgainstModel([require('libc-env')], {
        foreign: true,
        numRuns: 300,
      });
    });
  },
);

testNeeding('environ')('arbitrary bytes make the round trip, as names and as values', () => {
  const piece = fc.oneof(
    fc.integer({ min: 1, max: 255 }).map((byte) => [byte]),
    fc.constantFrom([0xed, 0xa0, 0x80], [0xc0, 0x80], [0xf4, 0x90, 0x80, 0x80], [0xe2, 0x82]),
    fc
      .string({ unit: 'binary', maxLength: 2 })
      .map((text) => [...Buffer.from(text)].filter(Boolean)),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const bytes = Buffer.from(pieces.flat());
    const raw = bytes.toString('latin1');
    probe.setenv('RAW', raw);
    const text = ENV.get('RAW');
    expect([ENV.getBytes('RAW'), ENV.toObject().RAW]).toEqual([bytes, text]);
    if (!bytes.toString().includes('\ufffd')) expect(text).toBe(bytes.toString());
    ENV.with({ [`N${text.replaceAll('=', '')}`]: text }, () => {
      expect(probe.getenv(`N${raw.replaceAll('=', '')}`)).toBe(raw);
    });
  });
  fc.assert(property, { seed: 383, numRuns: 500 });
  ENV.delete('RAW');
});

testNeeding('safeWrites')(
  'reads stay fresh under foreign writes once the budget for arrays is spent',
  () => {
    inChild(() => {
      const library = require('libc-env');
      for (let i = 0; i < 100_000; i++) library.ENV.with({ [`BURN_${i}`]: '' }, () => {});
      require('../core/model').checkAgainstModel([library], { foreign: true, numRuns: 300 });
    });
  },
);
