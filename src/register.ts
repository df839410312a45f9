// `libc-env/register`: loading it makes this thread's process.env the real environment.
import { register } from './library';

register();
