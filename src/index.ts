// The entry point `libc-env`, which lists the package's public exports.
export type * from './env/types';
export {
  checkpoint,
  clearenv,
  ENV,
  getenv,
  getenvR,
  isSecureExecution,
  KeyError,
  putenv,
  restartFor,
  restartWith,
  secureGetenv,
  setenv,
  unsetenv,
} from './library';
