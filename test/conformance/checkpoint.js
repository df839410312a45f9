const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const { isMainThread } = require('node:worker_threads');
const { checkpoint, ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker } = require('../support/remote');

const seen = () => ['OLD', 'NEW', 'GONE'].map(probe.getenv);
const BEFORE = ['a', undefined, 'g'];
const seed = () => ENV.update({ OLD: 'a', GONE: 'g' });
const change = () => ENV.update({ OLD: 'b', NEW: 'c', GONE: null });

module.exports = (test) => {
  const onMainThread = test.unless(!isMainThread, 'in a worker, only its own writes are undone');

  test('a checkpoint undoes every kind of write, once, also when restore is detached', async () => {
    for (const write of [change, ENV.clear, () => ENV.replace({ NEW: 'c' })]) {
      const { restore } = (seed(), checkpoint());
      write();
      await Promise.resolve('an argument').then(restore);
      same(seen(), BEFORE);
      ENV.OLD = 'later';
      restore();
      is(probe.getenv('OLD'), 'later');
    }
  });

  onMainThread(
    'a checkpoint on the main thread undoes the writes of native code and of other threads',
    async () => {
      const saved = (seed(), checkpoint());
      probe.setenv('OLD', 'b');
      probe.unsetenv('GONE');
      await inWorker(({ ENV }) => ENV.set('NEW', 'c'));
      saved[Symbol.dispose]();
      same(seen(), BEFORE);
    },
  );

  test.posix('a checkpoint restores bytes that are not UTF-8', () => {
    probe.setenv('N\xff', 'B\xa5R');
    const saved = checkpoint();
    ENV.clear();
    saved.restore();
    is(probe.getenv('N\xff'), 'B\xa5R');
  });

  onMainThread(
    'a checkpoint restores the time zone of Date, even if native code has already restored TZ',
    () => {
      ENV.TZ = 'Asia/Tokyo';
      for (const meddle of [() => {}, () => probe.setenv('TZ', 'Asia/Tokyo')]) {
        const saved = checkpoint();
        ENV.TZ = 'America/Lima';
        meddle();
        saved.restore();
        is(new Date(0).getHours(), 9);
      }
    },
  );

  test('each checkpoint restores its own state, in whatever order they are restored', () => {
    for (const order of [
      [1, 0],
      [0, 1],
    ]) {
      const all = ['first', 'second'].map((value) => (ENV.set('OLD', value), checkpoint()));
      ENV.OLD = 'third';
      const values = order.map((index) => (all[index].restore(), probe.getenv('OLD')));
      same(
        values,
        order.map((index) => ['first', 'second'][index]),
      );
    }
  });

  test('restoring a checkpoint keeps an earlier scope and ends a later scope', () => {
    const earlier = seed().override({ OLD: 'earlier' });
    const saved = checkpoint();
    const later = ENV.override({ OLD: 'later', NEW: 'later' });
    saved.restore();
    same(seen(), ['earlier', undefined, 'g']);
    ENV.NEW = 'stays';
    later.restore();
    earlier.restore();
    same(seen(), ['a', 'stays', 'g']);
  });

  test('restoring a checkpoint revives a scope that has ended since, which can then end again', () => {
    const scope = seed().override({ OLD: 'scoped' });
    const saved = checkpoint();
    scope.restore();
    saved.restore();
    is(probe.getenv('OLD'), 'scoped');
    scope.restore();
    same(seen(), BEFORE);
  });

  test('a checkpoint does not restore an erased secret, whichever thread erased it', async () => {
    const scope = seed().override({ OLD: 'scoped' });
    const saved = checkpoint();
    ENV.erase('OLD');
    ENV.set('GONE', 'written');
    await inWorker(({ ENV }) => ENV.erase('GONE'));
    saved.restore();
    scope.restore();
    same(seen(), Array(3).fill(undefined));

    const afterwards = (seed(), checkpoint());
    change();
    afterwards.restore();
    same(seen(), BEFORE);
  });

  test("a worker's checkpoint undoes only that worker's writes, and restores its own values", async () => {
    const inside = async ({ checkpoint, ENV, inWorker, probe }) => {
      require('libc-env/register');
      const saved = checkpoint();
      Object.assign(process.env, { OLD: 'b', NEW: 'c' });
      ENV.delete('GONE');
      probe.setenv('BY_NATIVE', 'n');
      await inWorker(({ ENV }) => ENV.set('BY_OTHER', 'o'));
      saved.restore();
      return [process.env.OLD, process.env.NEW, process.env.GONE];
    };
    const env = { ...seed().toObject(), OLD: 'given' };
    same([...(await inWorker(inside, undefined, { env }))], ['given', undefined, 'g']);
    same([seen(), ['BY_NATIVE', 'BY_OTHER'].map(probe.getenv)], [BEFORE, ['n', 'o']]);
  });

  test.needing('workerTimeZone')(
    "a worker's checkpoint restores the time zone of its Date",
    async () => {
      const hour = await inWorker(({ checkpoint, ENV }) => {
        const saved = (ENV.set('TZ', 'Asia/Tokyo'), checkpoint());
        ENV.TZ = 'America/Lima';
        saved.restore();
        return new Date(0).getHours();
      });
      is(hour, 9);
    },
  );
};
