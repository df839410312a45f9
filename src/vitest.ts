// `libc-env/vitest`: a setup file that makes process.env real, and puts it back after each file.
import { isolateVitestFile } from './library';

isolateVitestFile();
