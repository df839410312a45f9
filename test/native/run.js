// npm run test:native [-- STEP...]: the C++ under sanitizers and fault injection. Linux and g++.
const { mkdirSync, symlinkSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { root, run, SLOW } = require('../support/child');
const { copySuite, withFolder, writeFile } = require('../support/folders');
const { defineSteps } = require('../support/steps');
const { BSD, GLUE, LINUX, NODE_HEADERS, runPlatformTest, STRICT } = require('./program');

const ASAN = ['-g', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const FAILING_MALLOC = ['-x', 'c', join(root, 'test/fixtures/failing_malloc.c'), '-x', 'none'];
const program = (options) => () => withFolder((folder) => runPlatformTest(folder, options));

// Node's own allocator is replaced by ASan's, so libc's arrays have guard zones too.
function addonUnderAsan(folder) {
  copySuite(folder);
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  mkdirSync(join(folder, 'build/Release'), { recursive: true });
  const includes = [NODE_HEADERS, dirname(require.resolve('node-addon-api'))];
  run(
    'g++',
    [
      '-std=c++17',
      '-O1',
      '-shared',
      '-fPIC',
      '-Wl,-z,nodelete',
      '-DNAPI_CPP_EXCEPTIONS',
      ...STRICT,
      ...ASAN,
      ...includes.map((path) => `-isystem${path}`),
      ...GLUE,
      join(root, 'native/tracing/bindings.cc'),
      ...LINUX,
      '-o',
      join(folder, 'build/Release/addon.node'),
    ],
    SLOW,
  );
  const libraries = ['libasan.so', 'libstdc++.so'].map((name) =>
    run('g++', [`-print-file-name=${name}`]).stdout.trim(),
  );
  const env = { LD_PRELOAD: libraries.join(' '), ASAN_OPTIONS: 'detect_leaks=0' };
  const model = `require('./test/core/model')
    .checkAgainstModel([require('./dist')], { foreign: true, numRuns: 500 })`;
  run(process.execPath, ['-e', model], { cwd: folder, env });
  return run(process.execPath, ['test/conformance/run.js'], { cwd: folder, env }).stdout;
}

// The back end for macOS and the BSDs, on a glibc that is given issetugid, and Apple's setenv's
// crash on a null `environ`.
function bsdBackEnd(folder) {
  const source = `
    #ifdef __cplusplus
    #include <stdlib.h>
    #include <string.h>
    #include <unistd.h>
    inline int issetugid() { return 0; }
    #define setenv(...) (environ || !strstr(__FILE__, "bsd/") ? setenv(__VA_ARGS__) : (abort(), 0))
    #endif
  `;
  const shim = writeFile(join(folder, 'shim.h'), source);
  const flags = ['-include', shim, ...FAILING_MALLOC];
  return runPlatformTest(folder, { sources: BSD, flags, cases: 'model locked faults stacks' });
}

defineSteps(module, {
  asan: program({ flags: ASAN }),
  // ThreadSanitizer cannot map its memory where the kernel randomises addresses widely.
  tsan: program({
    flags: ['-g', '-fsanitize=thread'],
    runner: ['setarch', '-R'],
    cases: 'unlocked locked stacks',
  }),
  faults: program({
    flags: FAILING_MALLOC,
    cases: 'faults stack-faults; spend faults stack-faults',
  }),
  bsd: () => withFolder(bsdBackEnd),
  'addon-asan': () => withFolder(addonUnderAsan),
});
