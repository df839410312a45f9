import { TestEnvironment } from 'jest-environment-node';
import { withRealEnv } from './view/jest-environment';

export { withRealEnv };

/** Jest's node environment, with the real `process.env`. */
const RealEnvironment: typeof TestEnvironment = withRealEnv(TestEnvironment);
export default RealEnvironment;
