// Jest sets these for its tests. They would change what a bundler builds and what a tool prints.
const SET_BY_JEST = ['FORCE_COLOR', 'JEST_WORKER_ID', 'NODE_ENV'];

const NO_TELEMETRY = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
};

/** The environment for a child that should run as it does from a user's shell. */
function shellEnv(additions) {
  const inherited = Object.entries(process.env).filter(([name]) => !SET_BY_JEST.includes(name));
  return { ...Object.fromEntries(inherited), ...NO_TELEMETRY, ...additions };
}

module.exports = { NO_TELEMETRY, shellEnv };
