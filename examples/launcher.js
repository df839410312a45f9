// All that goes into the single executable. The path is fixed: the caller chooses the working
// folder and, through a hard link, even process.execPath.
const TOOL = '/opt/tool/privileged.js';
require('node:module').createRequire(TOOL)(TOOL);
