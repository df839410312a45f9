// Runtimes on other libcs than the host's. Each calls `fn` with `{ command, cwd, env }`.
const fs = require('node:fs');
const { join } = require('node:path');
const { fromDebian, fromNpm, fromTrixie } = require('../../scripts/tools');
const { STRICT } = require('../native/program');
const { root, run } = require('../support/child');
const { withPrebuilt } = require('./prebuilt');

/** A copy of a program that starts with another loader, as its children do. */
function relinked(program, copy, loader, libraries) {
  fs.copyFileSync(program, copy);
  fs.chmodSync(copy, 0o755);
  const patchelf = fromDebian('patchelf', 'patchelf');
  run(patchelf, ['--set-interpreter', loader, copy]);
  run(patchelf, ['--force-rpath', '--set-rpath', libraries, copy]);
  return copy;
}

function onGlibc241(fn) {
  return withPrebuilt('linux-x64-glibc', (cwd) => {
    const libraries = join(fromTrixie('libc6'), 'usr/lib/x86_64-linux-gnu');
    const loader = join(libraries, 'ld-linux-x86-64.so.2');
    const command = relinked(fromNpm('node-20/bin/node'), join(cwd, 'node'), loader, libraries);
    const version = run(command, ['-p', 'process.report.getReport().header.glibcVersionRuntime']);
    if (version.stdout.trim() !== '2.41') throw new Error(`This is glibc ${version.stdout}`);
    return fn({ command, cwd, env: {} });
  });
}

// Bun's musl build is the only runtime for musl on npm. It runs on Debian's musl here, whose getenv
// loads a slot twice.
function onMusl(fn) {
  return withPrebuilt('linux-x64-musl', (cwd) => {
    const compiler = fromDebian('musl-gcc', 'musl-tools');
    const fixtures = join(cwd, 'test/fixtures/build/Release');
    const compile = (source, output, ...flags) =>
      run(compiler, [
        '-O2',
        ...STRICT,
        join(root, 'test/fixtures', source),
        ...flags,
        '-o',
        join(fixtures, output),
      ]);
    compile(
      'probe.c',
      'probe.node',
      '-shared',
      '-fPIC',
      `-I${fromNpm('node-api-headers/include')}`,
    );
    compile('check_stable.c', 'check_stable');

    // Bun itself needs a libstdc++, and Debian has none for musl.
    const bun = fromNpm('@oven/bun-linux-x64-musl/bin/bun');
    const wanted = run('nm', ['-Du', '--without-symbol-versions', bun]).stdout.match(
      /\b(_Z|__cxa|__once)\w+/g,
    );
    const archive = run('g++', ['-print-file-name=libstdc++.a']).stdout.trim();
    const undefine = wanted.map((symbol) => `-Wl,-u,${symbol}`);
    compile('glibc_names.c', 'libstdc++.so.6', '-shared', '-fPIC', ...undefine, archive);
    const command = join(cwd, 'bun');
    fs.copyFileSync(bun, command);
    return fn({ command, cwd, env: { LD_LIBRARY_PATH: fixtures, DO_NOT_TRACK: '1' } });
  });
}

module.exports = { onGlibc241, onMusl };
