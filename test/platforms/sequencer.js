// Jest starts with the files that took longest last time. A fresh clone has no timings, so Jest goes
// by size, and the short files that build for minutes would come last and leave a core idle.
const { default: Sequencer } = require('@jest/test-sequencer');

const LONG_FILES = /\/test\/(native\/|platforms\/(arm64|bsd|macos|musl|wine))[^/]*$/;

const isLongAndUntimed = ({ duration, path }) => duration === undefined && LONG_FILES.test(path);

module.exports = class LongFilesFirst extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return [
      ...sorted.filter(isLongAndUntimed),
      ...sorted.filter((each) => !isLongAndUntimed(each)),
    ];
  }
};
