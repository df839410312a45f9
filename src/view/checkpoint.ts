// The public checkpoint: the core's, together with what this thread's process.env shows.
import { takeCheckpoint } from '../env/checkpoint';
import { toOverride } from '../env/scopes';
import type { Override } from '../env/types';
import { saveBunZone } from '../intl/timezone';
import { isSurelyReal } from '../runtime/env-prototype';
import { isMainThread } from '../runtime/module-load-list';
import { isBun, thisProcess } from '../runtime/which';
import { viewOf } from './view';

/**
 * Records the environment. `restore` puts back every variable, the time zone, the locale and this
 * thread's scopes, whoever has changed them. An erased secret stays erased. In a worker it undoes
 * only what that thread wrote from JavaScript.
 *
 * @example afterAll(checkpoint().restore);
 */
export function checkpoint(): Override {
  const { env } = thisProcess;
  const view = viewOf(env);
  const restoreView = view?.save?.();
  const restoreZone = isBun && isMainThread() ? saveBunZone() : undefined;
  const restoreReal = takeCheckpoint(isMainThread() ? 'all' : 'own');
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
  });
}
