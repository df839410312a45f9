// An install from a git URL runs `prepare` and not `prepack`, and from npm 12 on no install script.
// So the package must leave here with a binary. In a clone, the install script has just built one.
const { execFileSync } = require('node:child_process');
const { existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const hasPrebuild = readdirSync(join(root, 'prebuilds')).some((name) =>
  name.startsWith(process.platform),
);
const isClone = existsSync(join(root, 'build/Release/addon.node'));

if (!hasPrebuild && !isClone) {
  execFileSync(process.execPath, [join(__dirname, 'prebuilds.js'), 'host'], { stdio: 'inherit' });
}
