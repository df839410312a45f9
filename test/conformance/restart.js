// What holds on every OS. test/restart has the rest, for Linux.
const { deepStrictEqual: same, throws } = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { restartFor, restartWith } = require('libc-env');

const ODD = ['', 'two words', '"quoted"\\', 'é'];

/** Runs this file as a program. Through files, as pipes fail under Wine. */
function runAs(role) {
  const [input, output] = ['in', 'out'].map((name) =>
    join(tmpdir(), `libc-env-${name}-${process.pid}`),
  );
  fs.writeFileSync(input, 'unread');
  const stdio = [fs.openSync(input), fs.openSync(output, 'w')];
  // Deno's spawnSync passes no descriptor as standard input.
  const options = process.versions.deno
    ? { input: 'unread', stdio: ['pipe', stdio[1], stdio[1]] }
    : { stdio: [...stdio, stdio[1]] };
  const { status } = spawnSync(process.execPath, [__filename, role, ...ODD], options);
  stdio.forEach((descriptor) => fs.closeSync(descriptor));
  const lines = fs.readFileSync(output, 'utf8').trim().split('\n');
  [input, output].forEach((path) => fs.rmSync(path));
  return [status, ...lines];
}

function program(role) {
  const { ENV } = require('libc-env');
  const say = (text) => fs.writeSync(1, `${text}\n`);
  say(`started with ${ENV.EARLY ? 'it' : 'none'}`);
  ENV.EARLY = role === 'random' ? String(Math.random()) : 'e';
  try {
    if (role === 'with') {
      if (ENV.has('LATE')) say('a write was carried over');
      ENV.LATE = 'l';
      restartWith({ EARLY: 'e' });
    }
    restartFor('EARLY');
    restartFor('EARLY');
  } catch (error) {
    say(`${error.code} ${error.message}`);
  }
  const marks = [...ENV.keys(), ...Object.keys(process.env)].filter((name) =>
    /^=?libc.env(_RESTART|$)/i.test(name),
  );
  say(JSON.stringify([process.argv.slice(3), fs.readFileSync(0, 'utf8'), marks]));
  process.exitCode = 7;
}

module.exports = (test) => {
  const [first, second] = ['started with none', 'started with it'];
  const last = JSON.stringify([ODD, 'unread', []]);

  test.spawning('a program restarts once, and keeps its arguments, streams and exit code', () => {
    for (const role of ['fixed', 'with']) same(runAs(role), [7, first, second, last]);
  });

  test.spawning('a value that differs after the restart gives an error and no loop', () => {
    const refusal =
      'ERR_ENV_CANNOT_RESTART Cannot restart for "EARLY": the value differs again after the restart; compute it the same way in each run';
    same(runAs('random'), [7, first, second, refusal, last]);
  });

  test('restartFor and restartWith refuse bad arguments, and return if there are no names', () => {
    throws(() => restartFor(['A']), { code: 'ERR_INVALID_ARG_TYPE' });
    throws(() => restartFor('A', 'B\0'), { code: 'ERR_INVALID_ARG_VALUE' });
    for (const name of ['', 'A=secret'])
      throws(() => restartFor(name), { code: 'EINVAL', message: /^(?!.*secret)/ });
    restartFor();
    throws(() => restartWith('A'), { code: 'ERR_INVALID_ARG_TYPE' });
    throws(() => restartWith({ A: 1 }), { code: 'ERR_INVALID_ARG_TYPE' });
    throws(() => restartWith({ 'A=secret': 'a' }), { code: 'EINVAL', message: /^(?!.*secret)/ });
    restartWith({});
  });
};

if (require.main === module) program(process.argv[2]);
