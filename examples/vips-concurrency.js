// A worker sets VIPS_CONCURRENCY, and the libvips inside sharp says how many threads it will use.
const { execFileSync } = require('node:child_process');
const { isMainThread, Worker, workerData } = require('node:worker_threads');

const WANTED = '13';
const way = process.argv[2];

if (!isMainThread) {
  if (workerData === 'ENV.set') require('libc-env').ENV.set('VIPS_CONCURRENCY', WANTED);
  else process.env.VIPS_CONCURRENCY = WANTED;
} else if (way) {
  new Worker(__filename, { workerData: way }).on('exit', () => {
    process.stdout.write(String(require('sharp').concurrency()));
  });
} else {
  // libvips reads the variable once, so each way needs a process of its own. On glibc, sharp
  // forces one thread unless MALLOC_ARENA_MAX is set.
  const env = { ...process.env, MALLOC_ARENA_MAX: '2', VIPS_CONCURRENCY: undefined };
  console.log(`A worker sets VIPS_CONCURRENCY=${WANTED}`);
  for (const each of ['process.env', 'ENV.set']) {
    const threads = execFileSync(process.execPath, [__filename, each], { env, encoding: 'utf8' });
    const verdict = threads === WANTED ? 'seen' : 'ignored';
    console.log(`  through ${each.padEnd(11)}  libvips reports ${threads} (${verdict})`);
  }
}
