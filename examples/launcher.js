// All that goes into the single executable. The path is fixed: the caller chooses the working
// folder and, through a hard link, even process.execPath.
const TOOL = '/opt/tool/privileged.js';
process.on('SIGUSR1', () => {}); // Without a handler, this signal opens Node's inspector.
require('node:module').createRequire(TOOL)(TOOL);
