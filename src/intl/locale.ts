// Makes the default locale of `Intl` follow LC_ALL, LC_MESSAGES and LANG, so that it is the locale
// that a new process would get. This is active only in threads that have loaded `libc-env/locale`.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { observer } from '../base/observer';
import { isSandbox } from '../base/platform';
import { sharedInThread } from '../base/shared';
import { LOCALE_NAMES } from '../base/start-up';
import type { Cause } from '../core/hook';
import { readMany } from '../core/read';
import { thisProcess } from '../runtime/which';
import { testFileState } from '../test-files/binding';
import { readBytesForThisFile } from '../test-files/visible';

/** Implemented in native/locale.cc. */
interface LocaleBinding {
  setDefaultLocale(icuVersion: string, id: string): boolean;
}

/** The first variable that is set decides, even if its value is empty. */
const NAMES = LOCALE_NAMES as readonly Bytes[];

interface Following {
  isFollowed: boolean;
  /** Whether only the running test file has asked for it, by loading the entry in its sandbox. */
  isOnlyForTestFile?: boolean;
  lastId?: string;
}

const thread = sharedInThread<Following>('locale', () => ({ isFollowed: false }));

// Converts a POSIX locale name to an ICU locale ID: `sr_RS.UTF-8@latin` becomes `sr_RS_latin`. This
// repeats what ICU's `uprv_getDefaultLocaleID` does, because that function computes its result only
// once, when the process starts.
// https://github.com/unicode-org/icu/blob/026b1c592ff2f9711c46d36690ff5a634e3362ea/icu4c/source/common/putil.cpp
function toLocaleId(posix = 'C'): string {
  const language = posix.replace(/[.@].*/s, '');
  const base = language === 'C' || language === 'POSIX' ? 'en_US_POSIX' : language;
  const modifier = /@([^@.]*)[^@]*$/.exec(posix)?.[1];
  if (modifier === undefined) return base;
  return `${base}${base.includes('_') ? '_' : '__'}${modifier === 'nynorsk' ? 'NY' : modifier}`;
}

function wantedId(): string {
  const values = testFileState().runsTestFile ? NAMES.map(readBytesForThisFile) : readMany(NAMES);
  return toLocaleId(values.find((value) => value !== undefined));
}

/** Sets the default locale. Returns false if the runtime lacks the ICU or V8 functions for that. */
function applyLocale(id = wantedId()): boolean {
  const icuVersion = String(parseInt(thisProcess.versions.icu ?? ''));
  if (!(binding as unknown as LocaleBinding).setDefaultLocale(icuVersion, id)) return false;
  thread().lastId = id;
  try {
    // ICU's default locale is process-wide, and V8 caches it for a thread on first use. Use it now,
    // before another thread can set a different default.
    (0).toLocaleString();
  } catch {
    // V8 throws for some malformed locales, as it would in a new process. The variable has already
    // been written, so the write must not appear to have failed.
  }
  return true;
}

export function followLocale(names: readonly Bytes[], cause: Cause): void {
  if (!thread().isFollowed) return;
  if (cause === 'replace' || names.some((name) => NAMES.includes(name))) applyLocale();
}

/**
 * Returns a function that restores the current locale, for a checkpoint. It compares locales and
 * not variables, because native code may have restored the variable without `Intl` being told.
 */
export function saveLocale(): () => void {
  const id = thread().lastId;
  return () => {
    if (id !== undefined && id !== thread().lastId) applyLocale(id);
  };
}

/** A later test file has a sandbox of its own, and loads the entry again if it wants it. */
export function stopFollowingLocaleForTestFile(): void {
  if (thread().isOnlyForTestFile) thread().isFollowed = false;
}

export function startFollowingLocale(): void {
  const isForThread = thread().isFollowed && !thread().isOnlyForTestFile;
  thread().isOnlyForTestFile = isSandbox && !isForThread;
  thread().isFollowed = applyLocale();
  if (thread().isFollowed) {
    observer?.noteThatLocaleIsFollowed();
    return;
  }
  const message =
    'libc-env/locale cannot change the locale of this runtime while it runs. If the runtime takes ' +
    'its locale from the environment, start it with LC_ALL set, or call restartWith({ LC_ALL }).';
  throw Object.assign(new Error(message), { code: 'ERR_ENV_UNSUPPORTED' });
}
