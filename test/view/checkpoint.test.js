// What a checkpoint restores of process.env itself: which object it is, and that object's properties.
const { inChild } = require('../support/remote');

test('a checkpoint undoes the replacement of the real process.env, but only once', () => {
  const seen = inChild(({ checkpoint }) => {
    const original = process.env;
    const { restore } = checkpoint();
    return [1, 2].map(() => {
      process.env = {};
      restore();
      return process.env === original;
    });
  });
  expect(seen).toEqual([true, false]);
});

test('a checkpoint does not put back a plain object that was process.env', () => {
  const isStillOriginal = inChild(({ checkpoint }) => {
    const original = process.env;
    process.env = {};
    const { restore } = checkpoint();
    process.env = original;
    restore();
    return process.env === original;
  });
  expect(isStillOriginal).toBe(true);
});

test('a checkpoint can be restored although process.env is read-only', () => {
  const seen = inChild(({ checkpoint, probe, ENV }) => {
    Object.defineProperty(process, 'env', { writable: false });
    const { restore } = checkpoint();
    ENV.set('LATER', 'l');
    restore();
    return [probe.getenv('LATER')];
  });
  expect(seen).toEqual([null]);
});

test("a worker's checkpoint keeps the worker's own TZ, where the addon cannot reset Date", () => {
  const zone = inChild(async ({ ENV, startThread }) => {
    ENV.set('TZ', 'Asia/Tokyo');
    const thread = startThread({ env: { TZ: 'America/Lima' } });
    const shown = await thread.run(({ checkpoint }) => {
      require('./addon').addon.resetsDates = false;
      checkpoint().restore();
      return process.env.TZ;
    });
    await thread.stop();
    return shown;
  });
  expect(zone).toBe('America/Lima');
});

describe('if the view wraps an object,', () => {
  test('a checkpoint does not put an erased secret back into that object', () => {
    const hasSecret = inChild(({ checkpoint, ENV, register }) => {
      const object = { ...process.env, TOKEN: 's3cret' };
      process.env = object;
      register();
      const { restore } = checkpoint();
      ENV.erase('TOKEN');
      restore();
      return ['TOKEN' in object, 'TOKEN' in process.env];
    });
    expect(hasSecret).toEqual([false, false]);
  });

  test('a checkpoint restores a name that only the object can hold, also after an erasure', () => {
    const seen = inChild(({ checkpoint, ENV, register }) => {
      process.env = { ...process.env, 'ODD=NAME': 'kept', TOKEN: 's3cret' };
      register();
      const { restore } = checkpoint();
      ENV.erase('TOKEN');
      restore();
      return [process.env['ODD=NAME'], process.env.TOKEN];
    });
    expect(seen).toEqual(['kept', null]);
  });

  test("a number that a checkpoint has restored gives way to native code's next write", () => {
    const seen = inChild(({ checkpoint, probe, register }) => {
      const object = { ...process.env, PORT: 80 };
      process.env = object;
      register();
      const { restore } = checkpoint();
      process.env.PORT = 81;
      restore();
      const restored = object.PORT;
      probe.setenv('PORT', '90');
      return [restored, process.env.PORT, probe.getenv('PORT')];
    });
    expect(seen).toEqual([80, '90', '90']);
  });

  test('a value that was frozen into the object does not overwrite the restored variable', () => {
    const real = inChild(({ checkpoint, probe, register }) => {
      process.env = { ...process.env, STAGE: 'saved' };
      register();
      const { restore } = checkpoint();
      process.env.STAGE = 'frozen';
      Object.freeze(process.env);
      restore();
      Object.values(process.env);
      return probe.getenv('STAGE');
    });
    expect(real).toBe('saved');
  });

  test('a restore that the object has interrupted can be finished, and undoes nothing twice', () => {
    const seen = inChild(({ checkpoint, ENV, probe, register }) => {
      let isRefusing = false;
      function defineProperty(...args) {
        if (isRefusing) throw new Error('refused');
        return Reflect.defineProperty(...args);
      }
      process.env = new Proxy({ ...process.env, PORT: 80 }, { defineProperty });
      register();
      const { restore } = checkpoint();
      process.env.PORT = 81;
      isRefusing = true;
      require('node:assert').throws(restore, /refused/);
      isRefusing = false;
      ENV.set('LATER', 'kept');
      restore();
      return [process.env.PORT, probe.getenv('LATER')];
    });
    expect(seen).toEqual([80, 'kept']);
  });
});
