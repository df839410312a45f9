// The ways to assign process.env, as the source of a test file for both Jest and Vitest. It passes
// without us too. Where `native` is true, libc has to agree with process.env as well.
const ASSIGNING = `
  describe('assigning process.env', () => {
    const first = process.env;
    const descriptor = Object.getOwnPropertyDescriptor(process, 'env');
    const inLibc = (name, value) => native && expect(probe.getenv(name)).toBe(value);
    const inBoth = (name, value) => {
      expect(process.env[name]).toBe(value);
      inLibc(name, value);
    };
    const erase = (name) => (native ? require('libc-env').ENV.erase(name) : delete first[name]);
    afterEach(() => {
      Object.defineProperty(process, 'env', descriptor);
      inBoth('KEPT', 'shell');
      inBoth('X', undefined);
    });

    test.each(Object.entries({
      'a spread': () => (process.env = { ...first, X: 'x' }),
      'an heir': () => (process.env = Object.create(first, { X: { ...descriptor, value: 'x' } })),
      'a defined value': () => Object.defineProperty(process, 'env', { value: { ...first, X: 'x' } }),
      'a changed descriptor': () => Object.defineProperty(process, 'env', { ...descriptor, value: { ...first, X: 'x' } }),
      'a write through the assigned object': () => {
        const mine = { ...first };
        process.env = mine;
        mine.X = 'x';
      },
    }))('%s becomes the environment', (_, replace) => {
      replace();
      inBoth('X', 'x');
      inBoth('KEPT', 'shell');
    });

    test('the descriptor is that of a plain property', () => {
      expect(descriptor).toEqual({ value: first, writable: true, enumerable: true, configurable: true });
    });

    test('a getter leaves the real environment alone, and a value can follow it', () => {
      Object.defineProperty(process, 'env', { get: () => ({ X: 'got' }), configurable: true });
      expect(process.env.X).toBe('got');
      inLibc('X', undefined);
      Object.defineProperty(process, 'env', { value: { X: 'x' }, writable: true });
      inBoth('X', 'x');
      inBoth('KEPT', undefined);
    });

    test('an object that inherits from process keeps its writes', () => {
      const { argv } = process;
      const fake = Object.create(process);
      fake.argv = [];
      fake.env = {};
      expect([fake.argv, fake.env]).toEqual([[], {}]);
      expect([process.argv === argv, process.env === first]).toEqual([true, true]);
      inBoth('KEPT', 'shell');
    });

    test.each([undefined, null, 5])('%s stands until an object is assigned', (value) => {
      process.env = value;
      const found = process.env;
      const inReal = probe.getenv('KEPT');
      if (native) require('libc-env').checkpoint().restore();
      process.env = { X: 'x' };
      expect([found, inReal]).toEqual([value, 'shell']);
      inBoth('X', 'x');
    });

    test.each(Object.entries({
      'assigned back': () => first,
      'copied': () => ({ ...first }),
    }))('an erased secret stays gone when the first object is %s', (_, back) => {
      process.env.TOKEN = 'secret';
      process.env = { ...first };
      erase('TOKEN');
      process.env = back();
      inBoth('TOKEN', undefined);
    });

    test('and when any other is', () => {
      process.env = { ...first, TOKEN: 'secret' };
      const second = process.env;
      process.env = first;
      native ? erase('TOKEN') : delete second.TOKEN;
      process.env = second;
      inBoth('TOKEN', undefined);
    });

    test('but a new value under that name counts', () => {
      process.env = { ...first };
      erase('TOKEN');
      first.TOKEN = 'new';
      process.env = first;
      inBoth('TOKEN', 'new');
      delete process.env.TOKEN;
    });
  });`;

module.exports = { ASSIGNING };
