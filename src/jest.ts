// The entry point `libc-env/jest`: a Jest test environment in which `process.env` is the process's
// real environment, which is restored after each test file.
import type { TestEnvironment } from 'jest-environment-node';
import { withRealEnv } from './library';

export { withRealEnv };

function loadNodeEnvironment(): typeof TestEnvironment {
  try {
    return (require('jest-environment-node') as typeof import('jest-environment-node'))
      .TestEnvironment;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code !== 'MODULE_NOT_FOUND') throw cause;
    const message =
      "libc-env/jest cannot find jest-environment-node. Add it to your project's own devDependencies, in " +
      "Jest's version: Yarn's Plug'n'Play does not let us use the copy that comes with Jest.";
    throw Object.assign(new Error(message, { cause }), { code });
  }
}

/**
 * Jest's `node` test environment, changed so that writes to `process.env` reach the process's real
 * environment. The variables are restored after each test file.
 */
const RealEnvironment: typeof TestEnvironment = withRealEnv(loadNodeEnvironment());
export default RealEnvironment;
