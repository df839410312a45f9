// `libc-env/locale`: once it is loaded, our writes of LC_ALL, LC_MESSAGES and LANG move Intl.
import { startFollowingLocale } from './library';

startFollowingLocale();
