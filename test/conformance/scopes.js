const { deepStrictEqual: same, fail, rejects, strictEqual: is, throws } = require('node:assert');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');

const seen = () => ['OLD', 'NEW', 'GONE'].map(probe.getenv);
const VARS = { OLD: 'b', NEW: 'c', GONE: null };
const INSIDE = ['b', 'c', undefined];
const OUTSIDE = ['a', undefined, 'g'];
const seed = () => ENV.update({ OLD: 'a', GONE: 'g' });

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

module.exports = (test) => {
  test('ENV.with restores the variables when its callback returns or throws', () => {
    same([seed().with(VARS, seen), seen()], [INSIDE, OUTSIDE]);
    throws(() => ENV.with(VARS, () => fail('boom')), /boom/);
    same(seen(), OUTSIDE);
  });

  test('ENV.with restores the variables once a promise or thenable settles', async () => {
    const later = () => new Promise((resolve) => setTimeout(resolve, 1));
    same([await seed().with(VARS, () => later().then(seen)), seen()], [INSIDE, OUTSIDE]);
    await rejects(
      ENV.with(VARS, () => later().then(() => fail('boom'))),
      /boom/,
    );
    same(seen(), OUTSIDE);
    const thenable = { then: (resolve) => later().then(() => resolve(seen())) };
    same([await ENV.with(VARS, () => thenable), seen()], [INSIDE, OUTSIDE]);
  });

  test('a scope restores only its own names', () => {
    seed().with(VARS, () => ENV.update({ OLD: 'edited', GONE: 'back', OTHER: 'stays' }));
    same([seen(), probe.getenv('OTHER')], [OUTSIDE, 'stays']);
  });

  test.posix('a scope restores raw bytes and empty values', () => {
    probe.setenv('OLD', 'B\xa5R');
    probe.setenv('GONE', '');
    ENV.with(VARS, seen);
    same(seen(), ['B\xa5R', undefined, '']);
  });

  test("a scope's source may name a variable twice", () => {
    const twice = [
      ['OLD', 'first'],
      ['NEW', 'c'],
      ['OLD', 'b'],
      ['GONE', null],
    ];
    same([seed().with(twice, seen), seen()], [INSIDE, OUTSIDE]);
  });

  test('restoring a scope a second time changes nothing', () => {
    const scope = seed().override(VARS);
    same(seen(), INSIDE);
    scope[Symbol.dispose]();
    same(seen(), OUTSIDE);
    ENV.OLD = 'later';
    scope.restore();
    is(probe.getenv('OLD'), 'later');
  });

  test('the newest open scope shows, in whatever order scopes end', () => {
    const values = ['0', undefined, '2', '3'];
    for (const order of permutations([0, 1, 2, 3])) {
      ENV.OLD = 'original';
      const scopes = values.map((value) => ENV.override({ OLD: value }));
      order.forEach((index, step) => {
        scopes[index].restore();
        const live = order.slice(step + 1);
        is(probe.getenv('OLD'), live.length > 0 ? values[Math.max(...live)] : 'original');
      });
    }
  });

  test('a scope does not bring back what was erased', () => {
    seed().with(VARS, () => ENV.erase('OLD'));
    same(seen(), [undefined, undefined, 'g']);
  });
};
