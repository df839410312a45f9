// libc-env/locale, against a new process with the same environment. Each case takes a Node.
const { deepStrictEqual: same } = require('node:assert');
const { inChild } = require('../support/remote');

const OBSERVE = `() => [
  new Intl.DateTimeFormat().resolvedOptions().locale,
  (1234.5).toLocaleString(),
  new Date(0).toLocaleDateString(undefined, { month: 'long', timeZone: 'UTC' }),
  ['z', 'ä', 'a'].sort((a, b) => a.localeCompare(b)).join(''),
  'I'.toLocaleLowerCase(),
  String(new Date(0)),
  require('node:vm').runInNewContext('(0.5).toLocaleString()'),
]`;

const VALUES = [
  ...['de_DE.UTF-8', 'sv_SE', 'tr_TR.ISO-8859-9', 'fr', 'de-CH', 'zh_Hant_TW', 'DE_de', 'iw_IL'],
  ...['', 'C', 'c', 'POSIX', 'C.UTF-8', 'sr_RS@latin', 'sr_RS.UTF-8@latin', 'sr@latin'],
  ...['de_DE@euro', 'no_NO@nynorsk', 'ca_ES@valencia.UTF-8', 'de@collation=phonebook'],
  ...['nonsense', 'xx_YY', '.', '@', '123', 'é'],
];
const ENVIRONMENTS = [
  ...VALUES.map((LC_ALL) => ({ LC_ALL, LANG: 'ja_JP' })),
  { LC_ALL: 'de_DE', LC_MESSAGES: 'fr_FR', LANG: 'sv_SE' },
  { LC_MESSAGES: 'fr_FR', LANG: 'sv_SE' },
  { LC_MESSAGES: '', LANG: 'sv_SE' },
  { LANG: 'sv_SE', LC_NUMERIC: 'de_DE', LANGUAGE: 'fr' },
  {},
];

const evaluate = (node, fn, env = {}) => inChild(fn, { node, env });

const LOCALE_CASES = {
  'libc-env/locale picks the locale that a new process would have'(node) {
    const all = `() => (require('libc-env/locale'), ${JSON.stringify(ENVIRONMENTS)}.map((vars) =>
      (require('libc-env').ENV.replace(vars), (${OBSERVE})())))`;
    evaluate(node, all, { LANG: 'ko_KR' }).forEach((seen, index) => {
      const env = ENVIRONMENTS[index];
      same([env, seen], [env, evaluate(node, OBSERVE, env)]);
    });
  },

  'the locale follows every kind of write, but only once libc-env/locale is loaded'(node) {
    const steps = () => {
      const { checkpoint, ENV, setenv } = require('libc-env');
      const half = () => (0.5).toLocaleString();
      const seen = [half(), (ENV.set('LANG', 'de_DE.UTF-8'), half())];
      require('libc-env/locale');
      seen.push(half(), ENV.with({ LC_ALL: 'en_US' }, half), half());
      const saved = checkpoint();
      seen.push((setenv('LC_MESSAGES', 'C'), half()), (saved.restore(), half()));
      require('libc-env/register');
      seen.push(((process.env.LC_ALL = 'C'), half()), (delete process.env.LC_ALL, half()));
      return [...seen, (ENV.erase('LANG'), half())].join(' ');
    };
    same(evaluate(node, steps), '0.5 0.5 0,5 0.5 0,5 0.5 0,5 0.5 0,5 0.5');
  },

  "the time zone's name follows the locale into and out of a scope"(node) {
    const names = () => {
      require('libc-env/locale');
      const name = () => /\((.*)\)/.exec(new Date(0))[1];
      return [require('libc-env').ENV.with({ LC_ALL: 'de_DE' }, name), name()];
    };
    same(evaluate(node, names, { TZ: 'UTC' }), [
      'Koordinierte Weltzeit',
      'Coordinated Universal Time',
    ]);
  },

  'a locale that ICU cannot take counts as C, where a new process would crash'(node) {
    const unusable = () => {
      require('libc-env/locale');
      const locale = () => new Intl.NumberFormat().resolvedOptions().locale;
      return ['no such locale!', '/usr/lib/locale/x'].map((LC_ALL) =>
        require('libc-env').ENV.with({ LC_ALL }, locale),
      );
    };
    same(evaluate(node, unusable, { LANG: 'de_DE' }), ['en-US', 'en-US']);
  },

  "a thread's locale stays its own when another thread sets one"(node) {
    const inTurn = async ({ inWorker }) => {
      require('libc-env/locale');
      require('libc-env').ENV.LC_ALL = 'de_DE';
      const locale = () => new Intl.NumberFormat().resolvedOptions().locale;
      const inner = `({ ENV }) => (require('libc-env/locale'), (ENV.LC_ALL = 'fr_FR'), (${locale})())`;
      return [await inWorker(inner), locale()];
    };
    same(evaluate(node, inTurn), ['fr-FR', 'de-DE']);
  },

  'no value of LC_ALL ends the process'(node) {
    const fuzz = () => {
      require('libc-env/locale');
      const parts = [
        'de',
        'x',
        'u',
        'root',
        'und',
        '_',
        '-',
        '@',
        '=',
        ';',
        '.',
        'co',
        '1',
        'é',
        ' ',
        'a'.repeat(9),
        'b'.repeat(200),
      ];
      let state = 1;
      const next = () => (state = (state * 48271) % 2147483647);
      for (let turn = 0; turn < 5000; turn++) {
        const LC_ALL = Array.from({ length: next() % 8 }, () => parts[next() % parts.length]).join(
          '',
        );
        require('libc-env').ENV.with({ LC_ALL }, () => {
          try {
            new Intl.Collator().compare('a', 'b');
            new Date(0).toLocaleString();
          } catch {
            // An error is what a new process would give.
          }
        });
      }
      return (0.5).toLocaleString();
    };
    same(evaluate(node, fuzz), '0.5');
  },

  'a thread that is formatting keeps its locale, and a new thread gets the latest'(node) {
    const stress = async () => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const { ENV } = require('libc-env');
      require('libc-env/locale');
      const done = new Int32Array(new SharedArrayBuffer(4));
      const source = `const { parentPort, workerData } = require('node:worker_threads');
        const format = () => new Intl.NumberFormat().format(0.5) + ' ' + new Intl.DateTimeFormat().resolvedOptions().locale;
        const seen = new Set([format()]);
        parentPort.postMessage([...seen]);
        while (!Atomics.load(workerData, 0)) seen.add(format());
        parentPort.postMessage([...seen]);`;
      const start = () => new Worker(source, { eval: true, workerData: done });
      const workers = [start(), start()];
      await Promise.all(workers.map((worker) => once(worker, 'message')));
      const own = new Set();
      for (let turn = 0; turn < 20000; turn++) {
        ENV.LC_ALL = turn % 2 ? 'de_DE' : `fr_FR@v${1000 + (turn % 2000)}`;
        own.add((0.5).toLocaleString());
      }
      Atomics.store(done, 0, 1);
      const results = await Promise.all(
        [...workers, start()].map((worker) => once(worker, 'message')),
      );
      return [...own, ...results.flat(2)];
    };
    same(evaluate(node, stress), ['0,5', '0.5 en-US', '0.5 en-US', '0,5 de-DE']);
  },
};

module.exports = { LOCALE_CASES };
