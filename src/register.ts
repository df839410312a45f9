// The entry point `libc-env/register`. Loading it makes this thread's `process.env` read and write
// the process's real environment.
import { register } from './library';

register();
