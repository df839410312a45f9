const { join } = require('node:path');
const { root } = require('../support/child');
const { declareProgramTests } = require('./program');

const SENTENCES = {
  'files-side-by-side': "a test file sees every write but those of other threads' files",
  'writes-of-files': "a test file's writes are known as its own, and end with its thread",
  'what-checkpoints-hold': "a checkpoint holds no value of another thread's scope or test file",
  'worker-restores': "a worker's checkpoint leaves the writes of other threads alone",
  'main-undoes': "the main thread's checkpoint undoes a worker's later write when the worker exits",
  differences: "the main thread's checkpoint writes exactly the variables that differ",
  erased: 'a checkpoint removes an erased variable that has been given its old value again',
  exit: "a worker's exit ends its own scopes, wherever they are among those of other threads",
  'no-record': 'a thread that has never used a scope can exit',
  'failed-end': 'a scope that libc does not let end stays open',
  'failed-writes': 'a write or a checkpoint that libc refuses changes nothing',
};

declareProgramTests(
  Object.keys(SENTENCES),
  () => ({
    source: 'scope_rules_test.cc',
    backEnd: 'bsd',
    flags: [
      '-O0',
      '-D_GLIBCXX_ASSERTIONS',
      '-include',
      join(root, 'native/bsd/issetugid_on_linux.h'),
    ],
  }),
  SENTENCES,
);
