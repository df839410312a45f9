// `libc-env/jest`: a test environment in which process.env is real, and is put back after each file.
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

/** Jest's node environment, with the real `process.env`. */
const RealEnvironment: typeof TestEnvironment = withRealEnv(loadNodeEnvironment());
export default RealEnvironment;
