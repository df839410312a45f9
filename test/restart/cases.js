// Restarting as whoever starts the program meets it, on POSIX. Each case gets `start`, which runs a
// shell command in a project of its own, where `$RUN` is the runtime. A case is a function, or
// `{ needs, check }` if it needs more abilities than bash.
const { deepStrictEqual: same, match, strictEqual: is } = require('node:assert');
const { spawnSync } = require('node:child_process');
const { basename } = require('node:path');
const { has, reasonToSkip } = require('../support/abilities');
const { fixture, root } = require('../support/child');
const { withProject } = require('../support/folders');

const PROBE = `require(${JSON.stringify(fixture('probe.node'))})`;

// The environment that this run was started with. Without /proc, the run's first line saves it.
const STARTING_BLOCK = has('proc')
  ? "fs.readFileSync('/proc/self/environ', 'latin1')"
  : 'firstBlock';
const FIRST_LINE = has('proc') ? '' : `globalThis.firstBlock ??= ${PROBE}.entries().join('\\0');`;

const IMPORTS = `${FIRST_LINE} const fs = require('node:fs'); const { ENV, restartFor, restartWith } = require('libc-env');`;
const AS_MODULE = `import fs from 'node:fs'; import { createRequire } from 'node:module'; import { ENV, restartFor } from 'libc-env';
  { const require = createRequire(import.meta.url); ${FIRST_LINE} }`;
const RESTART = "ENV.EARLY = 'e'; restartFor('EARLY');";
const STARTED = `${STARTING_BLOCK}.includes('EARLY=e')`;
const ATTEMPT = `try { ${RESTART} console.log('returned'); } catch (error) { console.log(error.code, error.message); }`;
const CALL = "if (process.argv.at(-1) !== 'control') restartFor";

const TWO_CALLERS = `console.log('run'); ${RESTART} ENV.LATER = 'l'; restartFor('LATER');`;
const WITH_PERMISSIONS = `set -f; F=--permission; $RUN $F -e 0 2>/dev/null || F=--experimental-permission
  $RUN $F --allow-addons --allow-child-process --allow-fs-read=$PWD/*`;

const inWorker = (source) =>
  `const { isMainThread, Worker } = require('node:worker_threads'); if (isMainThread) new Worker(__filename); else { ${source} }`;

const refusal = (reason) =>
  new RegExp(`^ERR_ENV_CANNOT_RESTART Cannot restart for "EARLY": .*${reason}`);

// Ends a program that restarts without end. macOS has no `timeout`, and relies on spawnSync's.
const BRIEFLY =
  'briefly() { if type timeout >/dev/null 2>&1; then timeout 20 "$@"; else "$@"; fi; }';

/** Runs `command` beside these files, and returns its output. A .cjs file gets the imports. */
function starter(runtime) {
  return (files, command) => {
    const sources = Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.cjs') ? IMPORTS + text : text,
    ]);
    return withProject({ 'package.json': '{}', ...Object.fromEntries(sources) }, (cwd) => {
      const env = {
        PATH: process.env.PATH,
        HOME: cwd,
        RUN: runtime.join(' '),
        ROOT: root,
        NO_COLOR: '1',
        DENO_NO_UPDATE_CHECK: '1',
      };
      const options = { cwd, env, encoding: 'latin1', timeout: 100_000, maxBuffer: Infinity };
      const { stdout, stderr, status } = spawnSync(
        'bash',
        ['-c', `${BRIEFLY}; ${command}`],
        options,
      );
      is(status, 0, `${command} ended with ${status}:\n${stdout.slice(-2000)}${stderr}`);
      return stdout.trim();
    });
  };
}

/** For every runtime. */
const ANYWHERE = {
  'after a restart, an addon finds its library in a private folder': {
    needs: ['elfLoader'],
    async check(start) {
      const main = `ENV.prependPath('LD_LIBRARY_PATH', __dirname + '/private'); ${CALL}('LD_LIBRARY_PATH');
      try { require('./addon.node'); console.log('loaded'); } catch (error) { console.log(/libclient/.exec(error.message)[0]); }`;
      const build = `mkdir private && gcc -shared -x c /dev/null -o private/libclient.so &&
      gcc -shared -fPIC -I"$(dirname "$(command -v node)")/../include/node" "$ROOT/test/fixtures/empty.c" -Wl,--no-as-needed -Lprivate -lclient -o addon.node`;
      is(
        await start({ 'main.cjs': main }, `${build} && $RUN main.cjs control && $RUN main.cjs`),
        'libclient\nloaded',
      );
    },
  },

  async 'restartFor takes a plain write to process.env, and a removal'(start) {
    const main = `process.env.EARLY = 'e'; delete process.env.GONE; restartFor('EARLY', 'GONE', 'NEVER');
      console.log(${STARTED}, ${STARTING_BLOCK}.includes('GONE='));`;
    is(await start({ 'main.cjs': main }, 'GONE= $RUN main.cjs'), 'true false');
  },

  async 'restartWith passes the starting environment and its own variables, and nothing else'(
    start,
  ) {
    const main = `process.env.PASSWORD = 'p'; ENV.update({ LOADED: 'l', KEPT: 'changed', TAKEN: null }); ENV.erase('SECRET');
      restartWith({ EARLY: Uint8Array.of(255), GONE: null });
      const entries = ${STARTING_BLOCK}.split('\\0');
      console.log(escape(entries.filter((entry) => /./.test(entry) && !/^(_|SHLVL|LIBC_ENV_RESTARTED)=/.test(entry)).sort().join()));`;
    const command = `export KEPT=k TAKEN=t; EARLY=$'\\xff' $RUN main.cjs; SECRET=s GONE=g $RUN main.cjs`;
    const [control, restarted] = (await start({ 'main.cjs': main }, command)).split('\n');
    match(control, /EARLY%3D%FF%2C.*KEPT%3Dk%2C.*TAKEN%3Dt/);
    is(restarted, control);
  },

  async 'when no restart is needed, restartWith writes its variables'(start) {
    const main = `console.log('run'); ENV.update({ EARLY: null, GONE: 'g' }); restartWith({ EARLY: 'e', GONE: undefined });
      console.log(['EARLY', 'GONE'].flatMap((name) => [${PROBE}.getenv(name), process.env[name]]).join());`;
    is(await start({ 'main.cjs': main }, 'EARLY=e $RUN main.cjs'), 'run\ne,e,,');
  },

  async 'when no restart is needed, restartWith corrects a process.env that is a copy'(start) {
    const main = `process.env.EARLY = 'other'; restartWith({ EARLY: 'e' }); console.log(process.env.EARLY);`;
    is(await start({ 'main.cjs': main }, 'EARLY=e $RUN main.cjs'), 'e');
  },

  'restartFor brings back what a launcher took, unless it is named or erased': {
    needs: ['startingEnvironment'],
    async check(start) {
      const files = {
        'package.json': '{ "type": "commonjs" }',
        'launcher.js': `for (const name of ['TAKEN', 'NAMED', 'ERASED']) ${PROBE}.unsetenv(name), delete process.env[name]; require('./main.cjs');`,
        'main.cjs': `ENV.delete('LATER'); ENV.erase('ERASED'); restartFor('NAMED');
        console.log(${STARTING_BLOCK}.match(/(TAKEN|NAMED|ERASED|LATER)=/g).join());`,
      };
      is(await start(files, 'TAKEN=t NAMED=n ERASED=e LATER=l $RUN launcher.js'), 'TAKEN=');
    },
  },

  'GLIBC_TUNABLES keeps all its tunables across a restart, whoever sets it': {
    needs: ['glibc'],
    async check(start) {
      const tunables =
        'glibc.malloc.check=0:other=1:glibc.malloc.arena_max=2:glibc.malloc.perturb=0';
      const show = `console.log(${PROBE}.getenv('GLIBC_TUNABLES'), ENV.keys().some((name) => /^(glibc|other)/.test(name)));`;
      const files = {
        'asks.cjs': `restartWith({ GLIBC_TUNABLES: '${tunables}' }); ${show}`,
        'keeps.cjs': `restartWith({ EARLY: 'e' }); ${show}`,
      };
      const command = `$RUN asks.cjs; export GLIBC_TUNABLES=${tunables}; EARLY=e $RUN keeps.cjs; $RUN keeps.cjs`;
      same((await start(files, command)).split('\n'), Array(3).fill(`${tunables} false`));
    },
  },

  async 'three libraries that each restart with their own copy of the package get all three folders'(
    start,
  ) {
    const copies =
      'for L in a b c; do mkdir -p $L/node_modules; cp -r node_modules/libc-env $L/node_modules; cp library.cjs $L; done';
    for (const call of [
      "restartFor('LD_LIBRARY_PATH')",
      "restartWith(ENV.slice('LD_LIBRARY_PATH'))",
    ]) {
      const files = {
        'library.cjs': `ENV.prependPath('LD_LIBRARY_PATH', __dirname.slice(-2)); ${call};`,
        'main.cjs': `for (const name of 'abc') require('./' + name + '/library.cjs');
          console.log(/LD_LIBRARY_PATH=([^\\0]*)/.exec(${STARTING_BLOCK})[1]);`,
      };
      is(await start(files, `${copies}; briefly $RUN main.cjs`), '/c:/b:/a');
    }
  },

  async 'a value that is new on every run ends in an error, also after another restart'(start) {
    const main = `console.log('run'); ${RESTART} try { restartWith({ NEW: String(Math.random()) }); } catch (error) { console.log(error.code, ENV.NEW.length > 0); }`;
    is(
      await start({ 'main.cjs': main }, 'briefly $RUN main.cjs'),
      'run\nrun\nrun\nERR_ENV_CANNOT_RESTART true',
    );
  },

  async 'a restarted program is the same process, and a signal ends it'(start) {
    const main = `console.log(process.pid); ${RESTART} process.kill(process.pid, 'SIGTERM'); setTimeout(() => {}, 9000);`;
    const [first, second, job, status] = (
      await start({ 'main.cjs': main }, '$RUN main.cjs & wait $!; S=$?; echo $!; echo $S')
    ).split('\n');
    same([first, second, status], [job, job, '143']);
  },

  async 'two callers restart once each'(start) {
    is(await start({ 'main.cjs': TWO_CALLERS }, '$RUN main.cjs'), 'run\nrun\nrun');
  },

  'two callers of restartFor do not restart if their variables were set at the start': {
    needs: ['startingEnvironment'],
    async check(start) {
      is(await start({ 'main.cjs': TWO_CALLERS }, 'EARLY=e LATER=l $RUN main.cjs'), 'run');
    },
  },

  'with no record of the start, two callers of restartFor restart once in all to be sure': {
    needs: ['unknownStart'],
    async check(start) {
      is(await start({ 'main.cjs': TWO_CALLERS }, 'EARLY=e LATER=l $RUN main.cjs'), 'run\nrun');
    },
  },

  async 'a restart loses no output that a full pipe has not yet taken'(start, runtime) {
    const isBun = runtime === 'bun';
    const main = `for (const letter of 'abc') process.stdout.write(letter.repeat(200000)); ${RESTART}`;
    const output = await start(
      { 'main.cjs': main },
      `$RUN main.cjs ${isBun ? '2>errors' : ''} | (sleep 0.5; cat); cat errors 2>&-; true`,
    );
    if (isBun) return match(output, /Bun still holds output for a full pipe/);
    const once = [...'abc'].map((letter) => letter.repeat(200000)).join('');
    same([output.length, output === once + once], [1200000, true]);
  },

  'raw bytes reach the next run, also after chdir and a new title': {
    needs: ['startingEnvironment', 'proc'],
    async check(start) {
      const main = `const [args, entries] = ['cmdline', 'environ'].map((file) => fs.readFileSync('/proc/self/' + file, 'latin1'));
      console.log(JSON.stringify([Buffer.from(args, 'latin1').toString('hex'), entries.includes('RAW=\\xff\\0'), process.cwd()]));
      process.title = 'other'; process.chdir('node_modules'); ENV.set('RAW', Uint8Array.of(255)); restartFor('RAW');`;
      // Deno itself refuses an argument that is not UTF-8.
      const output = await start(
        { 'main.cjs': main },
        `case "$RUN" in *deno*) ;; *) RAW=$'\\xe9';; esac; $RUN main.cjs '' 'a b' -- --x $RAW ''`,
      );
      const [first, second] = output.split('\n').map((line) => JSON.parse(line));
      same([first[1], second], [false, [first[0], true, first[2]]]);
    },
  },

  async "a restarted program's children inherit no marker, and may restart themselves"(start) {
    const main = `${RESTART} const { execFileSync } = require('node:child_process');
      console.log(String(execFileSync('/usr/bin/env')).split('\\n').filter((line) => !/^(_|SHLVL|NODE_.*|DENO_.*)=/.test(line)).sort().join());
      const env = { ...process.env }; delete env.EARLY;
      if (!process.argv[2]) execFileSync(process.execPath, [__filename, 'child'], { env, stdio: 'inherit' });`;
    const lines = (
      await start({ 'main.cjs': main }, 'EARLY=e $RUN main.cjs only; $RUN main.cjs')
    ).split('\n');
    same(lines, Array(3).fill(lines[0]));
  },

  "the first run's descriptors, ignored signals and signal mask do not reach the next run": {
    needs: ['proc'],
    async check(start) {
      const main = `const state = fs.readFileSync('/proc/self/status', 'latin1').match(/^Sig(Blk|Ign).*/gm);
      const files = fs.readdirSync('/proc/self/fd').filter((fd) => { try { return /zero/.test(fs.readlinkSync('/proc/self/fd/' + fd)); } catch {} });
      console.log(state.join(), files.length); if (!${STARTED}) ${PROBE}.meddle(); ${RESTART}`;
      const [first, second] = (await start({ 'main.cjs': main }, '$RUN main.cjs')).split('\n');
      is(second, first);
    },
  },

  async 'a restart in a worker is refused'(start) {
    match(await start({ 'main.cjs': inWorker(ATTEMPT) }, '$RUN main.cjs'), refusal('worker'));
  },

  async 'restartWith returns in a worker if no restart is needed'(start) {
    const main = inWorker("restartWith({ EARLY: 'e' }); console.log('returned');");
    is(await start({ 'main.cjs': main }, 'EARLY=e $RUN main.cjs'), 'returned');
  },

  'restartFor returns in a worker if no restart is needed': {
    needs: ['startingEnvironment'],
    async check(start) {
      is(await start({ 'main.cjs': inWorker(ATTEMPT) }, 'EARLY=e $RUN main.cjs'), 'returned');
    },
  },

  'with no record of the start, restartFor is refused in a worker even if the variable was set': {
    needs: ['unknownStart'],
    async check(start) {
      const output = await start({ 'main.cjs': inWorker(ATTEMPT) }, 'EARLY=e $RUN main.cjs');
      match(output, refusal('worker'));
    },
  },

  async 'a script on standard input cannot restart'(start) {
    match(
      await start(
        {
          'main.js': `import * as lib from 'libc-env'; const { ENV, restartFor } = lib; ${ATTEMPT}`,
        },
        'case "$RUN" in *node) F=--input-type=module;; esac; $RUN $F - < main.js',
      ),
      refusal('standard input'),
    );
  },

  'a failed execve leaves the process as it was': {
    needs: ['proc'],
    async check(start, runtime) {
      const length = runtime === 'bun' ? 10 : 100000;
      const main = `const state = () => [process.cwd(), ${PROBE}.entries().length, fs.readFileSync('/proc/self/status', 'latin1').match(/^Sig(Blk|Ign).*/gm),
        [0, 1, 2].map((fd) => /flags.*/.exec(fs.readFileSync('/proc/self/fdinfo/' + fd, 'latin1'))[0])].join();
      for (const letter of 'ab') process.stdout.write(letter.repeat(${length}));
      process.stderr; ${PROBE}.meddle(); process.chdir('/'); ENV.update({ EARLY: 'e', HUGE: 'x'.repeat(1 << 20) });
      const before = state(); ${ATTEMPT} console.log(state() === before);`;
      const output = await start({ 'main.cjs': main }, '$RUN main.cjs | (sleep 0.5; cat)');
      match(
        output.replace('a'.repeat(length) + 'b'.repeat(length), ''),
        refusal('E2BIG.*execve.*\ntrue$'),
      );
    },
  },
};

for (const serialization of ['json', 'advanced']) {
  ANYWHERE[
    `a child of fork keeps its ${serialization} channel and early messages across a restart`
  ] = async (start, runtime) => {
    if (runtime === 'deno') {
      const files = {
        'main.cjs': "require('node:child_process').fork('./child.cjs');",
        'child.cjs': `${ATTEMPT} process.disconnect();`,
      };
      return match(await start(files, '$RUN main.cjs'), refusal('Deno'));
    }
    const main = `for (const file of ['./child.cjs', './child.mjs']) {
        const child = require('node:child_process').fork(file, { serialization: '${serialization}' }), heard = [];
        child.on('message', (message) => heard.push(message) === 4 && (console.log(heard.join()), child.disconnect()));
        child.send('one'), child.send('two');
      }`;
    const child = `process.send('up'); ${RESTART} process.on('message', (message) => process.send(message + ${STARTED}));`;
    const late = `${AS_MODULE} await new Promise((done) => setTimeout(done, 100)); ${child}`;
    const output = await start(
      { 'main.cjs': main, 'child.cjs': child, 'child.mjs': late },
      'briefly $RUN main.cjs',
    );
    is(output, 'up,up,onetrue,twotrue\nup,up,onetrue,twotrue');
  };
}

const ON_BUN = {
  async 'a restart under bun test is refused'(start) {
    const files = { 'a.test.cjs': `require('bun:test').test('a', () => { ${ATTEMPT} });` };
    match(await start(files, '$RUN test | tail -1'), refusal('test sandbox'));
  },

  async 'a program that Bun compiled restarts'(start) {
    const files = {
      'main.cjs': `${RESTART} console.log(${STARTED}, process.argv.slice(2).join());`,
    };
    is(
      await start(files, "$RUN build --compile main.cjs --outfile tool >&2 && ./tool '' a"),
      'true ,a',
    );
  },
};

const ON_NODE = {
  async 'after a restart, Node trusts a certificate that a .env file names'(start) {
    const main = `require('dotenv').config({ quiet: true }); ${CALL}('NODE_EXTRA_CA_CERTS');
      const tls = require('node:tls'), [key, cert] = ['key', 'cert'].map((name) => fs.readFileSync(name));
      const server = tls.createServer({ key, cert }, (socket) => socket.end()).listen(0, '127.0.0.1', () =>
        tls.connect(server.address().port, '127.0.0.1', () => console.log('trusted'))
          .on('error', (error) => console.log(error.code)).on('close', () => server.close()).resume());`;
    const make =
      'openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1 2>/dev/null';
    const output = await start(
      { 'main.cjs': main, '.env': 'NODE_EXTRA_CA_CERTS=cert' },
      `${make} && $RUN main.cjs control && $RUN main.cjs`,
    );
    is(output, 'DEPTH_ZERO_SELF_SIGNED_CERT\ntrusted');
  },

  'after a restart from an ES module, the thread pool has the size asked for': {
    needs: ['proc'],
    async check(start) {
      const main = `${AS_MODULE} await fs.promises.stat('.'); ENV.UV_THREADPOOL_SIZE = '24'; ${CALL}('UV_THREADPOOL_SIZE');
      await fs.promises.stat('.'); console.log(fs.readdirSync('/proc/self/task').length);`;
      const [control, restarted] = (
        await start({ 'main.mjs': main }, '$RUN main.mjs control; $RUN main.mjs')
      ).split('\n');
      is(restarted - control, 20);
    },
  },

  async 'after a restart, toLocaleString follows LC_ALL'(start) {
    const main = `ENV.LC_ALL = 'de_DE.UTF-8'; ${CALL}('LC_ALL'); console.log((1234.5).toLocaleString());`;
    is(
      await start({ 'main.cjs': main }, '$RUN main.cjs control; $RUN main.cjs'),
      '1,234.5\n1.234,5',
    );
  },

  async "a restart from --require, --import, --env-file or -p keeps Node's flags"(start) {
    const files = {
      'hook.cjs': "process.chdir('/'); ENV.EARLY ??= 'e'; restartFor('EARLY');",
      'show.cjs': `console.log(${STARTED}, typeof gc, process.execArgv.length);`,
      '.env': 'EARLY=e',
    };
    const flags = ['--require ./hook.cjs', '--import ./hook.cjs', '--env-file .env -r ./hook.cjs'];
    const commands = [
      ...flags.map((each) => `$RUN --expose-gc ${each} "$PWD/show.cjs"`),
      '$RUN -r ./hook.cjs -p process.argv[1] -- -x',
    ];
    is(
      await start(files, commands.join(' && ')),
      'true function 3\ntrue function 3\ntrue function 5\n-x',
    );
  },

  async 'a restart keeps the arguments and the folder, even if both changed before the package loaded'(
    start,
  ) {
    const main = `console.log(JSON.stringify([process.execArgv, process.argv, process.cwd()]));
      process.title = 'other'; process.chdir('/'); ${IMPORTS} process.argv.pop(); ${RESTART}`;
    const [first, second, ...rest] = (
      await start({ 'bin/main.js': main }, "env -u PWD $RUN --no-warnings bin/main.js '' 'a b'")
    ).split('\n');
    same([second, rest], [first, []]);
  },

  'descriptors that the caller passed stay open across a restart': {
    needs: ['startingEnvironment', 'proc'],
    async check(start) {
      const main = `${RESTART} console.log([3, 7].map((fd) => fs.readFileSync(fd)).join(''), String(fs.readFileSync(process.argv[2])));`;
      is(
        await start({ 'main.cjs': main, a: 'a', b: 'b' }, '$RUN main.cjs <(printf c) 3<a 7<b'),
        'ab c',
      );
    },
  },

  'a pipe that the caller passed under two numbers stays open across a restart': {
    needs: ['startingEnvironment', 'proc'],
    async check(start) {
      const main = `${RESTART} console.log(String(fs.readFileSync(7)));`;
      is(await start({ 'main.cjs': main }, '$RUN main.cjs 7< <(printf c) 8<&7'), 'c');
    },
  },

  "only the caller's lock files stay open across a restart, whatever their numbers": {
    needs: ['startingEnvironment', 'proc'],
    async check(start) {
      const main = `if (!${STARTED}) fs.openSync('lock'); ${RESTART}
      console.log(fs.readdirSync('/proc/self/fd').filter((fd) => fs.existsSync('/proc/self/fd/' + fd) && /lock$/.test(fs.readlinkSync('/proc/self/fd/' + fd))).sort((a, b) => a - b).join());`;
      for (const numbers of ['5,20,25,200', '16,17,18,19,21']) {
        const locks = numbers.replace(/(\d+),?/g, '$1>lock ');
        is(await start({ 'main.cjs': main }, `$RUN main.cjs ${locks}`), numbers);
      }
    },
  },

  async "a profiler's signal does not end a restarting program"(start) {
    const command =
      'for i in $(seq 40); do $RUN --cpu-prof --cpu-prof-interval 50 main.cjs; done | uniq -c';
    is(await start({ 'main.cjs': `${RESTART} console.log('up');` }, command), '40 up');
  },

  'a program that was started through the dynamic loader cannot restart': {
    needs: ['glibc', 'startingEnvironment'],
    async check(start) {
      const command = `LOADER=$(ldd $RUN | grep -o '/[^ ]*/ld-linux[^ ]*' | tail -1); $LOADER $RUN main.cjs`;
      match(await start({ 'main.cjs': ATTEMPT }, command), refusal('dynamic loader'));
    },
  },

  async 'a child of fork cannot restart while it is sending a handle'(start) {
    const files = {
      'main.cjs':
        "require('node:child_process').fork('./child.cjs').on('message', (_, server) => server.close());",
      'child.cjs': `const server = require('node:net').createServer().listen(0, '127.0.0.1', () => {
        process.send('handle', server); ${ATTEMPT} server.close(); });`,
    };
    match(await start(files, 'briefly $RUN main.cjs'), refusal('handle'));
  },

  async 'a child of fork cannot restart after its channel has closed'(start) {
    const files = {
      'main.cjs': "require('node:child_process').fork('./child.cjs');",
      'child.cjs': `process.disconnect(); ${ATTEMPT}`,
    };
    match(await start(files, 'briefly $RUN main.cjs'), refusal("has been closed.*fork's env"));
  },

  'a restarted program keeps its terminal, and leaves the terminal as it was found': {
    needs: ['script'],
    async check(start) {
      const main = `process.stdin.setRawMode(true); ${RESTART} console.log(process.stdin.isTTY, process.stdout.isTTY);`;
      const session = 'stty -g; $RUN main.cjs; stty -g';
      const [before, seen, after] = (
        await start({ 'main.cjs': main }, `sleep 2 | script -qec '${session}' /dev/null`)
      ).split(/\r*\n/);
      same([seen, after], ['true true', before]);
    },
  },

  'a restarted program leaves its output pipe blocking': {
    needs: ['proc'],
    async check(start) {
      const flags = 'grep flags /proc/self/fdinfo/1';
      const output = await start(
        { 'main.cjs': `console.log('run'); ${RESTART}` },
        `(${flags}; $RUN main.cjs; ${flags}) | cat`,
      );
      const [before, , , after] = output.split('\n');
      is(after, before);
    },
  },

  async 'a cluster worker is still a cluster worker after a restart'(start) {
    const main = `const cluster = require('node:cluster');
      if (cluster.isPrimary) cluster.fork().on('listening', ({ port }) => require('node:net').connect(port, '127.0.0.1')
        .on('data', (data) => (console.log(String(data)), cluster.disconnect())));
      else { ${RESTART} require('node:net').createServer((socket) => socket.end(cluster.worker.id + ' ' + ${STARTED})).listen(0, '127.0.0.1'); }`;
    is(await start({ 'main.cjs': main }, 'briefly $RUN main.cjs'), '1 true');
  },

  'a single executable restarts': {
    // Without /proc, Node on Linux does not know the path of its own executable.
    needs: ['singleExecutable', 'proc'],
    async check(start) {
      const launcher = `console.log(process.argv.slice(2).join('|')); if (process.argv[2]) process.title = 't';
      require('node:module').createRequire(process.execPath)('./main.cjs');`;
      const files = {
        'launcher.js': launcher,
        'main.cjs': `${RESTART} console.log(${STARTED});`,
        'sea.json': '{ "main": "launcher.js", "output": "blob" }',
      };
      const build = `($RUN --experimental-sea-config sea.json && cp $RUN tool && node "$ROOT/node_modules/postject/dist/cli.js" tool NODE_SEA_BLOB blob \
      --sentinel-fuse NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2) >&2`;
      is(
        await start(files, `${build} && ./tool '' -b && PATH=$PWD tool a ''`),
        '|-b\n|-b\ntrue\na|\na|\ntrue',
      );
    },
  },

  'a script from a pipe cannot restart': {
    needs: ['devFd'],
    async check(start) {
      const viaPipe = '$RUN --preserve-symlinks-main <(echo "require(\'$PWD/main.cjs\')")';
      match(await start({ 'main.cjs': ATTEMPT }, viaPipe), refusal('pipe'));
    },
  },

  'a script in /dev/shm is not taken for a pipe, and restarts': {
    needs: ['devShm'],
    async check(start) {
      const inMemory =
        'F=$(mktemp -p /dev/shm); echo "require(\'$PWD/main.cjs\')" >$F; $RUN $F; rm $F';
      is(await start({ 'main.cjs': ATTEMPT }, inMemory), 'returned');
    },
  },

  async 'under the permission model, a restart needs --allow-child-process'(start) {
    const command =
      'F=--permission; $RUN $F -e 0 2>/dev/null || F=--experimental-permission; $RUN $F --allow-addons --allow-fs-read=* main.cjs';
    match(
      await start({ 'main.cjs': ATTEMPT }, `set -f; ${command}`),
      refusal('--allow-child-process'),
    );
  },

  "under the permission model, a restart's error names the flag for reading /proc": {
    needs: ['proc'],
    async check(start) {
      const files = { 'main.cjs': ATTEMPT };
      const [flag] = /--allow-fs-read=\S+/.exec(await start(files, `${WITH_PERMISSIONS} main.cjs`));
      is(await start(files, `${WITH_PERMISSIONS} ${flag} main.cjs`), 'returned');
    },
  },

  async 'under the permission model, reading /proc and /dev/fd is enough for a restart anywhere'(
    start,
  ) {
    const flags = '--allow-fs-read=/proc/self/* --allow-fs-read=/dev/fd';
    is(await start({ 'main.cjs': ATTEMPT }, `${WITH_PERMISSIONS} ${flags} main.cjs`), 'returned');
  },
};

/** `[name, check, reasonToSkip]` for each case that applies to this command line. */
function restartCases(runtime) {
  const program = basename(runtime[0], '.exe');
  const cases = { ...ANYWHERE, ...{ node: ON_NODE, bun: ON_BUN }[program] };
  return Object.entries(cases).map(([name, definition]) => {
    const { check = definition, needs = [] } = definition;
    return [name, () => check(starter(runtime), program), reasonToSkip(['bash', ...needs])];
  });
}

module.exports = { restartCases };
