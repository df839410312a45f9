// Generates the Visual Studio projects that node-gyp would build the fixtures from, and reads them.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { NODE_HEADERS } = require('../native/program');
const { root, run } = require('../support/child');
const { withFolder } = require('../support/folders');

const NODE_GYP = dirname(require.resolve('node-gyp/package.json'));

function generateProjects(cwd) {
  fs.copyFileSync(join(root, 'test/fixtures/binding.gyp'), join(cwd, 'binding.gyp'));
  const includes = [
    join(root, 'build/config.gypi'),
    join(NODE_GYP, 'addon.gypi'),
    join(NODE_HEADERS, 'common.gypi'),
  ];
  const variables = [
    'OS=win',
    'library=shared_library',
    'node_engine=v8',
    'node_lib_file=node.lib',
    `node_gyp_dir=${NODE_GYP}`,
    `node_root_dir=${cwd}`,
    `module_root_dir=${cwd}`,
  ];
  const args = [
    '-f',
    'msvs',
    '--depth=.',
    '--no-parallel',
    ...includes.map((path) => `-I${path}`),
    ...variables.map((each) => `-D${each}`),
  ];
  // Later versions would look for an SDK in the registry.
  const env = {
    ...process.env,
    GYP_MSVS_VERSION: '2015',
    GYP_MSVS_OVERRIDE_PATH: cwd,
  };
  const gyp = [join(__dirname, 'fixtures/run_gyp.py'), join(NODE_GYP, 'gyp/pylib')];
  run('python3', ['-B', ...gyp, 'binding.gyp', ...args], { cwd, env });
}

function runtimeOf(cwd, target) {
  const project = fs.readFileSync(join(cwd, `${target}.vcxproj`), 'utf8');
  return /ItemDefinitionGroup Condition="[^"]*Release.*?<RuntimeLibrary>(\w+)/s.exec(project)[1];
}

test('MSVC would link the probe to the shared C runtime', () =>
  withFolder((cwd) => {
    generateProjects(cwd);
    expect(runtimeOf(cwd, 'probe')).toBe('MultiThreadedDLL');
    // The control: node-gyp's default is the static runtime.
    expect(runtimeOf(cwd, 'empty')).toBe('MultiThreaded');
  }));
