// node scripts/check-prebuilds.js [FILE...]: fails unless these prebuilds, or all that a release
// ships, are there; and, on Linux, stripped, free of any C++ library and content with
// the glibc that Node 20 needs.
const { execFileSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { resolve } = require('node:path');

const NEWEST_GLIBC_MINOR = 28;
const RELEASE = [
  'darwin-arm64/libc-env.node',
  'darwin-x64/libc-env.node',
  'linux-arm64/libc-env.glibc.node',
  'linux-arm64/libc-env.musl.node',
  'linux-arm64/tracer.glibc.so',
  'linux-arm64/tracer.musl.so',
  'linux-x64/libc-env.glibc.node',
  'linux-x64/libc-env.musl.node',
  'linux-x64/tracer.glibc.so',
  'linux-x64/tracer.musl.so',
  'win32-x64/libc-env.node',
];

/** @param {string} name */
function faultOf(name) {
  const path = resolve(__dirname, '../prebuilds', name);
  if (!existsSync(path)) return 'is missing';
  if (!/linux-\w+\//.test(name)) return undefined;
  const elf = execFileSync('readelf', ['--sections', '--dynamic', '--version-info', path], {
    encoding: 'utf8',
  });
  if (elf.includes('.symtab')) return 'is not stripped';
  const library = /\(NEEDED\).*\[(lib(?:stdc\+\+|c\+\+|gcc_s|unwind)\S*)\]/.exec(elf)?.[1];
  if (library) return `needs ${library}`;
  const minors = Array.from(elf.matchAll(/GLIBC_2\.(\d+)/g), ([, minor]) => Number(minor));
  if (minors.length > 0 !== name.includes('glibc')) return 'is for another libc than its tag says';
  const needed = Math.max(...minors);
  return needed > NEWEST_GLIBC_MINOR ? `needs glibc 2.${String(needed)}` : undefined;
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : RELEASE) {
  const fault = faultOf(name);
  console.log(`${name} ${fault ?? 'is fine'}`);
  if (fault) process.exitCode = 1;
}
