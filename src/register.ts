import { syncBuiltinESMExports } from 'node:module';
import { ENV } from './index';

// The rest of the package is built into one file, to load fast; this is the way in to view.ts.
(Reflect.get(ENV, Symbol.for('libc-env.installView')) as () => void)();
// For `import { env } from 'node:process'`.
syncBuiltinESMExports();
