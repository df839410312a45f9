const { deepStrictEqual: same, strictEqual: is, throws } = require('node:assert');
const { isMainThread } = require('node:worker_threads');
const { clearenv, ENV, putenv, setenv, unsetenv } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker } = require('../support/remote');

const TOKYO = [9, 'Asia/Tokyo'];
const zone = () => [new Date(0).getHours(), new Intl.DateTimeFormat().resolvedOptions().timeZone];

module.exports = (test) => {
  const dates = isMainThread ? test : test.needing('workerTimeZone');

  dates('every way to set TZ moves Date and Intl', () => {
    const ways = [
      (name) => ENV.set('TZ', name),
      (name) => (ENV.TZ = name),
      (name) => setenv('TZ', Buffer.from(name)),
      (name) => putenv(`TZ=${name}`),
      (name) => ENV.update({ OTHER: 'x', TZ: name }),
      (name) => ENV.replace({ TZ: name }),
    ];
    for (const set of ways) {
      set('Asia/Tokyo');
      same(zone(), TOKYO);
      set('America/Lima');
      same(zone(), [19, 'America/Lima']);
    }
  });

  dates("every way to remove TZ moves Date and Intl back to the system's zone", () => {
    ENV.delete('TZ');
    const system = zone();
    const ways = [
      ENV.delete,
      ENV.erase,
      ENV.shift,
      unsetenv,
      clearenv,
      () => ENV.keepIf(() => false),
    ];
    for (const remove of [...ways, () => ENV.replace({ OTHER: 'x' })]) {
      ENV.replace({ TZ: 'Pacific/Chatham' });
      is(zone()[1], 'Pacific/Chatham');
      remove('TZ');
      same(zone(), system);
    }
  });

  dates('a scope of TZ moves Date and Intl for as long as it lasts', () => {
    ENV.TZ = 'Asia/Tokyo';
    same([ENV.with({ TZ: 'America/Lima' }, zone)[0], zone()], [19, TOKYO]);
  });

  test("libc's own time zone follows a write of TZ", () => {
    for (const [name, hour] of [
      ['AAA-3', 3],
      ['BBB-7', 7],
    ]) {
      ENV.TZ = name;
      is(probe.hourAtEpoch(), hour);
    }
  });

  test.needing('workerTimeZone')("a worker's write of TZ moves that worker's Date", async () => {
    const hours = await inWorker(({ ENV }) =>
      ['Asia/Tokyo', 'America/Lima'].map((TZ) => ENV.with({ TZ }, () => new Date(0).getHours())),
    );
    same([...hours], [9, 19]);
  });

  test.needing('hiddenIcu')(
    "libc-env/locale refuses to load where the runtime hides ICU's functions",
    () => {
      throws(() => require('libc-env/locale'), {
        code: 'ERR_ENV_UNSUPPORTED',
        message: /restartWith/,
      });
    },
  );

  test.windows('on Windows, TZ moves Date however its name is spelt', () => {
    ENV.set('tz', 'Asia/Tokyo');
    same(zone(), TOKYO);
    same([ENV.with({ Tz: 'America/Lima' }, zone)[0], zone()], [19, TOKYO]);
  });
};
