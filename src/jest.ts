// `libc-env/jest`: a test environment in which process.env is real, and is put back after each file.
import { TestEnvironment } from 'jest-environment-node';
import { withRealEnv } from './library';

export { withRealEnv };

/** Jest's node environment, with the real `process.env`. */
const RealEnvironment: typeof TestEnvironment = withRealEnv(TestEnvironment);
export default RealEnvironment;
