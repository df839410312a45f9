const { deepStrictEqual: same, ok, strictEqual: is, throws } = require('node:assert');
const { ENV, setenv } = require('libc-env');
const probe = require('../fixtures/probe');

const copies = (name) => [probe.win32Get(name), probe.wgetenv(name), probe.msvcrtGetenv(name)];
const everywhere = (value) => [value, value, value];

module.exports = ({ windows: test }) => {
  test("a write to plain process.env does not reach a DLL's getenv (control)", () => {
    copies('LOADS_MSVCRT');
    process.env.PLAIN = 'x';
    same([probe.getenv('PLAIN'), probe.wgetenv('PLAIN')], [undefined, undefined]);
  });

  test('a write reaches Windows and both C runtimes', () => {
    ENV.set('WIDE_é', '日本😀');
    same(copies('WIDE_é'), everywhere('日本😀'));
    ENV.delete('WIDE_é');
    same(copies('WIDE_é'), everywhere(undefined));
  });

  test('a deletion reaches the C runtimes, also if process.env has deleted the name first', () => {
    ENV.V = 'old';
    delete process.env.V;
    ENV.delete('V');
    same([probe.getenv('V'), ...copies('V')], [undefined, ...everywhere(undefined)]);
  });

  test('an empty value reaches Windows, and leaves no old value in the C runtimes', () => {
    ENV.V = 'old';
    ENV.V = '';
    is(probe.win32Get('V'), '');
    ok(!probe.wgetenv('V') && !probe.msvcrtGetenv('V'));
  });

  test('names ignore case as Windows does', () => {
    ENV.replace({ Path: 'a', é: 'b', ß: 'c', SS: 'd' });
    same([ENV.PATH, ENV.PATH, ENV.É, ENV.ß, ENV.size], ['a', 'a', 'b', 'c', 4]);
    same(
      [setenv('PATH', 'x', false), ENV.valuesAt('path'), ENV.slice('PATH')],
      [false, ['a'], { PATH: 'a' }],
    );
    same(ENV.except('PATH', 'É', 'ss'), { ß: 'c' });
    ENV.update({ path: '1' }, { pATH: '2' }, (name, old, incoming) => old + incoming);
    same([ENV.PATH, probe.getenv('Path')], ['a12', 'a12']);
    ENV.replace({ PATH: 'z' });
    same([copies('Path'), ENV.size], [everywhere('z'), 1]);
  });

  test('scopes ignore case, and restore the spelling', () => {
    // Windows keeps the spelling of a variable that is overwritten, and Git Bash passes on `PATH`.
    ENV.clear().set('Path', 'a');
    const [outer, inner] = [ENV.override({ PATH: 'b' }), ENV.override({ path: null })];
    outer.restore();
    is(probe.getenv('Path'), undefined);
    inner.restore();
    same(ENV.entries(), [['Path', 'a']]);
  });

  test("Windows' hidden entries are neither listed nor removed", () => {
    ok(probe.win32Set('=Q:', 'Q:\\here'));
    ok(!ENV.keys().some((name) => name === '' || name.includes('Q:')));
    ENV.clear();
    same([ENV.get('=Q:'), probe.win32Get('=Q:')], [undefined, 'Q:\\here']);
  });

  test('a lone surrogate survives being read and written back', () => {
    probe.win32Set('ODD', 'a\ud800');
    same([...ENV.getBytes('ODD')], [0x61, 0xed, 0xa0, 0x80]);
    ENV.replace(ENV.toObject());
    is(probe.win32Get('ODD'), 'a\ud800');
  });

  test('a failed write leaves Windows and the C runtimes in agreement', () => {
    ENV.update({ A: 'a', B: 'b' });
    for (const [bad, code] of [
      ['x'.repeat(32767), 'E2BIG'],
      [Uint8Array.of(0xa5), 'EILSEQ'],
    ]) {
      throws(() => ENV.set('B', bad), { code, message: /"B"/ });
      throws(() => ENV.replace({ A: 'changed', NEW: 'n', B: bad }), { code, message: /"B"/ });
      same(['A', 'NEW', 'B'].map(copies), ['a', undefined, 'b'].map(everywhere));
    }
    ENV.B = 'x'.repeat(32766);
    is(probe.wgetenv('B').length, 32766);
  });
};
