// The prebuilt tracer beside what needs more than the host has: other libcs, allocators and runtimes.
const { deepStrictEqual: same } = require('node:assert');
const { join } = require('node:path');
const { fromDebian, fromNpm } = require('../../scripts/tools');
const { compile, trace } = require('../command/tracing');
const { run } = require('../support/child');
const { writeFile } = require('../support/folders');

const READS_THEN_WRITES = `
  int look(void) { return !getenv("LATE") + !secure_getenv("OTHER"); }`;
const MAIN = `
  int look(void);
  void* count(void* unused) { for (int i = 0; i < 10000; i++) getenv("COUNTED"); return unused; }
  int main() {
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) pthread_create(threads + i, NULL, count, NULL);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    if (fork() == 0) { count(NULL); _exit(0); }
    wait(NULL);
    look();
    setenv("LATE", "1", 1);
    free(strdup("x"));
    puts(getenv("LATE"));
  }`;

/** Traces a C program with the command of the package in `cwd`. */
async function checkProgram({ command, cwd, env }, { compiler, flags = [], prefix = [] } = {}) {
  const library = compile(cwd, 'liblook.so', READS_THEN_WRITES, ['-shared', '-fPIC'], compiler);
  const program = compile(cwd, 'main', MAIN, [library, ...flags], compiler);
  const start = [command, join(cwd, 'dist/command.js')];
  const { countOf, late, readsOf, status, stderr, stdout } = await trace([...prefix, program], {
    start,
    env,
  });
  same([status, stdout, late, countOf('COUNTED')], [0, '1\n', ['LATE'], 30_000], stderr);
  same(readsOf('OTHER')[0].library, library);
}

async function checkTracerOnHost(cwd) {
  const host = (env) => ({ command: process.execPath, cwd, env });
  const jemalloc = fromDebian('/usr/lib/x86_64-linux-gnu/libjemalloc.so.2', 'libjemalloc2');
  const asan = run('gcc', ['-print-file-name=libasan.so']).stdout.trim();
  const noLeakCheck = { ASAN_OPTIONS: 'detect_leaks=0' };
  await checkProgram(host({}));
  await checkProgram(host({ LD_PRELOAD: jemalloc }));
  await checkProgram(host({ ...noLeakCheck, LD_PRELOAD: asan }));
  await checkProgram(host(noLeakCheck), { flags: ['-fsanitize=address,undefined'] });
  // ThreadSanitizer cannot map its memory where the kernel randomises addresses widely.
  await checkProgram(host({}), { flags: ['-fsanitize=thread'], prefix: ['setarch', '-R'] });

  const start = [process.execPath, join(cwd, 'dist/command.js')];
  for (const major of [20, 22, 24, 26]) {
    const node = fromNpm(`node-${major}/bin/node`);
    const lateIn = async (name) =>
      (await trace([node, `examples/late/${name}.mjs`], { start })).late;
    same(await lateIn('app'), ['API_KEY', 'UV_THREADPOOL_SIZE', 'VIPS_CONCURRENCY']);
    same(await lateIn('mended'), []);
  }
  for (const runtime of [
    ['@oven/bun-linux-x64/bin/bun', '-e'],
    ['@deno/linux-x64-glibc/deno', 'eval'],
  ]) {
    const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const { status, stdout } = await trace(
      [fromNpm(runtime[0]), runtime[1], 'console.log("ran")'],
      { start, env },
    );
    same([status, stdout], [0, 'ran\n']);
  }

  writeFile(join(cwd, 'project/a.test.mjs'), "test('a', () => {});");
  for (const pool of ['forks', 'threads']) {
    const vitest = [
      process.execPath,
      fromNpm('vitest/vitest.mjs'),
      'run',
      '--globals',
      `--pool=${pool}`,
    ];
    const { late, status } = await trace(vitest, { start, cwd: join(cwd, 'project') });
    same([status, late], [0, []]);
  }
}

module.exports = { checkProgram, checkTracerOnHost };
