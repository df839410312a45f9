// Imports run first, so the settings are a module of their own, which is imported before the others.
import dotenv from 'dotenv';
import { ENV, restartWith } from 'libc-env';

dotenv.config({ path: new URL('.env', import.meta.url), quiet: true });
restartWith(ENV.slice('UV_THREADPOOL_SIZE'));
