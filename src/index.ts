export { ENV } from './env';
export { KeyError } from './errors';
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
