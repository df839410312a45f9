// Gives Intl the default locale that a new process would get, in threads that have asked for it.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { sharedInThread } from '../base/shared';
import type { Cause } from '../core/hook';
import { readMany } from '../core/read';
import { thisProcess } from '../runtime/which';
import { testFileState } from '../test-files/binding';
import { readVisible } from '../test-files/visible';

/** native/locale.cc. */
interface LocaleBinding {
  setDefaultLocale(icuVersion: string, id: string): boolean;
}

/** The first that is set counts, even if it is empty. */
const NAMES = ['LC_ALL', 'LC_MESSAGES', 'LANG'] as Bytes[];

const thread = sharedInThread<{ isFollowed: boolean; lastId?: string }>('locale', () => ({
  isFollowed: false,
}));

// ICU works this out only once, as the process starts (uprv_getDefaultLocaleID), so we cannot ask
// it again. `sr_RS.UTF-8@latin` becomes `sr_RS_latin`.
function toLocaleId(posix = 'C'): string {
  const [language = ''] = posix.split(/[.@]/);
  const base = language === 'C' || language === 'POSIX' ? 'en_US_POSIX' : language;
  const modifier = /@([^@.]*)[^@]*$/.exec(posix)?.[1];
  if (modifier === undefined) return base;
  return `${base}${base.includes('_') ? '_' : '__'}${modifier === 'nynorsk' ? 'NY' : modifier}`;
}

function wantedId(): string {
  const values = testFileState().runsTestFile ? NAMES.map(readVisible) : readMany(NAMES);
  return toLocaleId(values.find((value) => value !== undefined));
}

/** Returns false if the runtime lacks the calls. */
function applyLocale(id = wantedId()): boolean {
  const icuVersion = String(parseInt(thisProcess.versions.icu ?? ''));
  if (!(binding as unknown as LocaleBinding).setDefaultLocale(icuVersion, id)) return false;
  thread().lastId = id;
  try {
    // V8 reads the default on first use, and by then another thread could have set its own.
    (0).toLocaleString();
  } catch {
    // V8 throws for some nonsense, as it would in a new process. The write itself has succeeded.
  }
  return true;
}

export function followLocale(names: readonly Bytes[], cause: Cause): void {
  if (!thread().isFollowed) return;
  if (cause === 'replace' || names.some((name) => NAMES.includes(name))) applyLocale();
}

/** Returns a function that puts the locale back, even if native code has put back its variable. */
export function saveLocale(): () => void {
  const id = thread().lastId;
  return () => {
    if (id !== undefined && id !== thread().lastId) applyLocale(id);
  };
}

export function startFollowingLocale(): void {
  thread().isFollowed = applyLocale();
  if (thread().isFollowed) return;
  const message =
    'libc-env/locale cannot change the locale of this runtime while it runs. If the runtime takes ' +
    'its locale from the environment, start it with LC_ALL set, or call restartWith({ LC_ALL }).';
  throw Object.assign(new Error(message), { code: 'ERR_ENV_UNSUPPORTED' });
}
