// Test files that wait for each other, so that they surely run at the same time. Each passes without
// us too. Where `inThreads` is true, they share one process, and native code sees the newest write.
const MEETING = `
  const files = require('node:fs');
  const meet = async (own, other, place) => {
    files.writeFileSync(own + place, '');
    while (!files.existsSync(other + place)) await new Promise((done) => setTimeout(done, 5));
  };
  const NAMES = ['SHARED', 'OVER', 'GONE', 'ONLY_a', 'ONLY_b'];
  const LOOK = JSON.stringify(NAMES) + '.map((name) => process.env[name] ?? null)';
  const shown = () => NAMES.map((name) => process.env[name] ?? null);
  const listed = () => NAMES.map((name) => ({ ...process.env })[name] ?? null);
  // Node 24 does not look at process.env by itself; docs/registering.md says so.
  const forChild = () => (process.version.startsWith('v24.') ? { env: process.env } : {});
  const inChild = () => JSON.parse(require('node:child_process').execFileSync(process.execPath, ['-p', 'JSON.stringify(' + LOOK + ')'], forChild()));
  const inWorker = (first) => new Promise((resolve, reject) => {
    const source = first + ';require("node:worker_threads").parentPort.postMessage(JSON.stringify(' + LOOK + '))';
    new (require('node:worker_threads').Worker)(source, { eval: true, execArgv: [] }).on('message', (text) => resolve(JSON.parse(text))).on('error', reject);
  });
  async function expectOwn(own) {
    expect([shown(), listed()]).toEqual([own, own]);
    if (!native) return;
    expect([inChild(), await inWorker(''), await inWorker('require("libc-env/register")')]).toEqual([own, own, own]);
  }`;

const FIRST = `${MEETING}
  test('the first file keeps its own writes', async () => {
    Object.assign(process.env, { SHARED: 'a', OVER: 'a', ONLY_a: 'x' });
    delete process.env.GONE;
    await meet('a', 'b', 'first wrote');
    await meet('a', 'b', 'second wrote');
    await expectOwn(['a', 'a', null, 'x', null]);
    if (native) expect(probe.getenv('SHARED')).toBe(inThreads ? 'b' : 'a');
    process.env = { ...process.env, OVER: 'swapped' };
    await expectOwn(['a', 'swapped', null, 'x', null]);
    await meet('a', 'b', 'looked');
  }, 60000);`;

const SECOND = `${MEETING}
  test('the second sees none of them, and keeps its own after the first has ended', async () => {
    await meet('b', 'a', 'first wrote');
    await expectOwn([null, 'shell', 'shell', null, null]);
    if (native) expect(probe.getenv('GONE')).toBe(inThreads ? undefined : 'shell');
    Object.assign(process.env, { SHARED: 'b', ONLY_b: 'x' });
    await meet('b', 'a', 'second wrote');
    await meet('b', 'a', 'looked');
    while (native && probe.getenv('ONLY_a')) await new Promise((done) => setTimeout(done, 5));
    await expectOwn(['b', 'shell', 'shell', null, 'x']);
    if (native) expect(NAMES.map(probe.getenv)).toEqual(['b', 'shell', 'shell', undefined, 'x']);
  }, 60000);`;

const overlapping = (inThreads) =>
  [FIRST, SECOND].map((source) => `const inThreads = ${inThreads}; ${source}`);

// The second file starts, in a new worker, while the writes of the first are in the real environment.
const WRITES_AND_WAITS = `${MEETING}
  test('writes, and waits for the later file', async () => {
    Object.assign(process.env, { SHARED: 'a', OVER: 'a' });
    delete process.env.GONE;
    await meet('a', 'quick', 'wrote');
    await meet('a', 'later', 'looked');
  }, 60000);`;
const MAKES_WAY = `${MEETING} test('makes way', () => meet('quick', 'a', 'wrote'), 60000);`;
const STARTS_LATER = `${MEETING}
  test("does not take those writes for the shell's", async () => {
    const found = shown();
    await meet('later', 'a', 'looked');
    while (native && probe.getenv('SHARED')) await new Promise((done) => setTimeout(done, 5));
    expect([found, shown()]).toEqual(Array(2).fill([null, 'shell', 'shell', null, null]));
  }, 10000);`;

const STARTING_LATER = [WRITES_AND_WAITS, MAKES_WAY, STARTS_LATER];

module.exports = { overlapping, STARTING_LATER };
