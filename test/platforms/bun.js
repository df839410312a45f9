// bun bun.js plain|ENV: our writes on Bun's main thread, without registering. Each check also runs
// with the same writes made by hand through process.env, as its control.
const { deepStrictEqual: same, rejects } = require('node:assert');
const { execFileSync } = require('node:child_process');
const { homedir } = require('node:os');
const { ENV } = require('libc-env');
const { childEnvironment } = require('../conformance/spawn');

const put = (name, value) =>
  value === undefined ? delete process.env[name] : (process.env[name] = value);
const byHand = {
  set: put,
  erase: (name) => put(name, undefined),
  replace(vars) {
    for (const name of Object.keys({ ...process.env, ...vars })) put(name, vars[name]);
  },
  async with(vars, fn) {
    const saved = Object.keys(vars).map((name) => [name, process.env[name]]);
    Object.assign(process.env, vars);
    return Promise.resolve(fn()).finally(() => saved.forEach((pair) => put(...pair)));
  },
};
const env = process.argv[2] === 'ENV' ? ENV : byHand;
const seen = (name) => [
  process.env[name],
  childEnvironment().find((entry) => entry.startsWith(`${name}=`)),
];
const GONE = [undefined, undefined];

async function main() {
  const subject = ['-subj', '/CN=test', '-keyout', '-', '-out', '-'];
  const pem = String(
    execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...subject], {
      stdio: 'pipe',
    }),
  );

  same(seen('TOKEN'), ['t', 'TOKEN=t']);
  env.erase('TOKEN');
  same(seen('TOKEN'), GONE);

  process.env.ONLY_COPY = 'c';
  await env.with({ ONLY_COPY: 's', NEW: 'n' }, () =>
    same(
      [seen('ONLY_COPY'), seen('NEW')],
      [
        ['s', 'ONLY_COPY=s'],
        ['n', 'NEW=n'],
      ],
    ),
  );
  same([seen('ONLY_COPY'), seen('NEW')], [['c', 'ONLY_COPY=c'], GONE]);
  env.set('LATE', 'l');
  const printed = (options) =>
    String(globalThis.Bun.spawnSync(['/usr/bin/printenv', 'LATE'], options).stdout);
  same([printed(), printed({ env: { ...process.env } })], ['', 'l\n']);
  const source = URL.createObjectURL(new Blob(['postMessage(process.env.LATE)']));
  const worker = new globalThis.Worker(source, { env: { ...process.env } });
  same((await new Promise((resolve) => (worker.onmessage = resolve))).data, 'l');
  env.set('HOME', '/elsewhere');
  same([homedir() === '/elsewhere', process.env.HOME], [false, '/elsewhere']);

  env.replace({ A: '1' });
  same([{ ...process.env }, childEnvironment()], [{ A: '1' }, ['A=1', '']]);

  const serve = (text, tls) =>
    globalThis.Bun.serve({ hostname: '127.0.0.1', port: 0, tls, fetch: () => new Response(text) });
  const servers = [serve('origin'), serve('proxy'), serve('secure', { key: pem, cert: pem })];
  const [origin, proxy, secure] = servers.map(({ url }) => url.href);
  const get = async (url) => (await fetch(url, { keepalive: false })).text();
  same(
    [await env.with({ HTTP_PROXY: proxy }, () => get(origin)), await get(origin)],
    ['proxy', 'origin'],
  );
  await rejects(get(secure));
  env.set('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  same(await get(secure), 'secure');
  env.set('NODE_TLS_REJECT_UNAUTHORIZED', undefined);
  await rejects(get(secure));
  for (const server of servers) server.stop(true);
}

main();
