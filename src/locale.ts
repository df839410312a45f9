// The entry point `libc-env/locale`. Once it is loaded, writing LC_ALL, LC_MESSAGES or LANG through
// libc-env in this thread changes the default locale of `Intl`.
import { startFollowingLocale } from './library';

startFollowingLocale();
