// The checkpoint: the addon's, together with what this thread's process.env shows.
import { writer } from '../addon/writer';
import type { Bytes } from '../base/bytes';
import { bulkError } from '../core/batch';
import { announce } from '../core/hook';
import { stacks } from '../core/stacks';
import { toOverride } from '../env/scopes';
import type { Override } from '../env/types';
import { saveLocale } from '../intl/locale';
import { saveBunZone } from '../intl/timezone';
import { isSurelyReal } from '../runtime/env-prototype';
import { isMainThread } from '../runtime/module-load-list';
import { isBun, thisProcess } from '../runtime/which';
import { viewOf } from './view';

/** Returns a function that puts back the real environment and this thread's scopes, once. */
function saveReal(): () => void {
  const saved = stacks().takeCheckpoint(isMainThread());
  if (typeof saved === 'number') throw bulkError(saved, 'getenv', []);
  let isRestored = false;
  return () => {
    if (isRestored) return;
    const names = writer().restoreCheckpoint(saved);
    if (typeof names === 'number') throw bulkError(names, 'setenv', []);
    isRestored = true;
    announce(names.split('\0').slice(0, -1) as Bytes[], 'scope');
  };
}

/**
 * Records the environment. `restore` puts back every variable, the time zone, the locale and this
 * thread's scopes, whoever has changed them. An erased secret stays erased, and other threads' scopes
 * go on. In a worker it undoes only what that thread wrote from JavaScript.
 *
 * @example afterAll(checkpoint().restore);
 */
export function checkpoint(): Override {
  const { env } = thisProcess;
  const view = viewOf(env);
  const restoreView = view?.save?.();
  const restoreZone = isBun && isMainThread() ? saveBunZone() : undefined;
  const restoreLocale = saveLocale();
  const restoreReal = saveReal();
  let isRestored = false;
  return toOverride(() => {
    if (isRestored) return;
    // The program may have put another object there. If it has registered since, the view stays.
    const original = viewOf(env)?.env ?? env;
    if (thisProcess.env !== original && (view ?? isSurelyReal(env))) thisProcess.env = original;
    if (restoreView) restoreView(restoreReal);
    else restoreReal();
    isRestored = true;
    restoreZone?.();
    restoreLocale();
  });
}
