// The entry point `libc-env/vitest`: a Vitest setup file that connects `process.env` to the
// process's real environment, and restores the variables after each test file.
import { isolateVitestFile } from './library';

isolateVitestFile();
