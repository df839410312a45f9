// Generates the Visual Studio projects that node-gyp would build the fixtures from, and reads them.
const { deepStrictEqual: same } = require('node:assert');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { NODE_HEADERS } = require('../native/program');
const { root, run } = require('../support/child');

const NODE_GYP = dirname(require.resolve('node-gyp/package.json'));

// Off Windows, gyp's own writer mixes bytes and text.
const GYP = `
import sys
sys.path.insert(0, sys.argv.pop(1))
import gyp, gyp.easy_xml as xml
xml.WriteXmlIfChanged = lambda content, path, **_: open(path, 'w').write(xml.XmlToString(content))
sys.exit(gyp.main(sys.argv[1:]))`;

function checkMsvcProjects(cwd) {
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
  run('python3', ['-B', '-c', GYP, join(NODE_GYP, 'gyp/pylib'), 'binding.gyp', ...args], {
    cwd,
    env,
  });

  const runtimeOf = (target) =>
    /ItemDefinitionGroup Condition="[^"]*Release.*?<RuntimeLibrary>(\w+)/s.exec(
      fs.readFileSync(join(cwd, `${target}.vcxproj`), 'utf8'),
    )[1];
  // The second is the control: node-gyp's default is the static runtime.
  same(['probe', 'empty'].map(runtimeOf), ['MultiThreadedDLL', 'MultiThreaded']);
}

module.exports = { checkMsvcProjects };
