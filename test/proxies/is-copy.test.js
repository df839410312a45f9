// Registering has to find out whether process.env is real, also if that object refuses writes.
const { inChild } = require('../support/remote');

test('a frozen copy in the place of process.env keeps its values and stays frozen', () => {
  const seen = inChild(({ probe }) => {
    process.env = Object.freeze({ ...process.env, OWN: 'own' });
    require('libc-env/register');
    Reflect.set(process.env, 'LATER', 'refused');
    return [process.env.OWN, Object.isFrozen(process.env), probe.getenv('LATER')];
  });
  expect(seen).toEqual(['own', true, null]);
});

test("a process.env that throws for an impossible name, as Deno's does, counts as real", () => {
  const seen = inChild(({ probe }) => {
    const written = [];
    process.env = new Proxy(process.env, {
      set(env, name, value) {
        if (name.includes('=')) throw new TypeError('Key contains invalid characters');
        written.push(name);
        return Reflect.set(env, name, value);
      },
    });
    require('libc-env/register');
    process.env.V = 'v';
    return [probe.getenv('V'), written];
  });
  // A copy would get the write too. The real object must not, as its writes are not safe.
  expect(seen).toEqual(['v', []]);
});
