export { ENV } from './env/members';
export type * from './env/types';
export { KeyError } from './base/errors';
export {
  clearenv,
  getenv,
  getenvR,
  isSecureExecution,
  putenv,
  secureGetenv,
  setenv,
  unsetenv,
} from './libc';
export { restartFor } from './restart';
