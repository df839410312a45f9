// The checkpoint. It saves, one after the other, everything that `restore` has to put back: the
// real environment with this thread's scopes, the view, process.env itself, the zone and the locale.
import { writer } from './addon/writer';
import { fromBlock } from './base/bytes';
import { isRuntimeCopy } from './copies/runtime-copy';
import { bulkError } from './core/batch';
import { erasedFromNow } from './core/erasures';
import { announce } from './core/hook';
import { stacks } from './core/stacks';
import { toOverride } from './env/scopes';
import type { Override } from './env/types';
import { saveLocale } from './intl/locale';
import { saveZone } from './intl/timezone';
import { isSurelyReal } from './runtime/env-prototype';
import { isMainThread } from './runtime/module-load-list';
import { thisProcess } from './runtime/which';
import { viewOf } from './view/view';
import { isWrapping, WrappingView } from './view/wrapping-view';

type Restore = () => void;

/** The addon does this part, by the rules in native/scopes/stacks.h. */
function saveReal(): Restore {
  const saved = stacks().takeCheckpoint(isMainThread());
  if (typeof saved === 'number') throw bulkError(saved, 'getenv', []);
  let isRestored = false;
  return () => {
    if (isRestored) return;
    const names = writer().restoreCheckpoint(saved);
    if (typeof names === 'number') throw bulkError(names, 'setenv', []);
    isRestored = true;
    announce(fromBlock(names), 'scope');
  };
}

/** The numbers, getters and the like in a copy, for which the real environment has only text. */
function saveProperties({ copy, ownValues }: WrappingView): Restore {
  // The runtime's own copy holds nothing but strings.
  const descriptors = isRuntimeCopy(copy.object)
    ? {}
    : Object.getOwnPropertyDescriptors(copy.object);
  const properties = Object.entries(descriptors).map(([name, descriptor]) => ({
    name,
    descriptor,
    synced: copy.lastSync(name),
  }));
  return () => {
    for (const { name, descriptor, synced } of properties) {
      if (synced?.text !== ownValues.textToShow(name)) continue;
      const isDefined = Reflect.defineProperty(copy.object, name, descriptor);
      if (isDefined) copy.recordSync(name, synced?.inCopy, synced?.text);
    }
  };
}

/** The real environment, and what a wrapping view shows beyond that. */
function saveRealAndView(view: WrappingView): Restore {
  const { ownValues, synchronizer } = view;
  synchronizer.refreshAll();
  const savedOwnValues = ownValues.all();
  const isErased = erasedFromNow();
  const restoreProperties = saveProperties(view);
  const restoreReal = saveReal();
  return () => {
    // A write that has reached only the copy so far must be undone too.
    synchronizer.refreshAll();
    restoreReal();
    if (!synchronizer.isRunning) return;
    ownValues.replaceAll(savedOwnValues.filter(({ name }) => !isErased(name)));
    synchronizer.refreshAll();
    restoreProperties();
  };
}

/** The program may put another object in the place of a real or registered process.env. */
function saveProcessEnv(): Restore {
  const { env } = thisProcess;
  const isOursToRestore = viewOf(env) !== undefined || isSurelyReal(env);
  return () => {
    // If the program has registered since, the view stays.
    const original = viewOf(env)?.env ?? env;
    if (isOursToRestore && thisProcess.env !== original) thisProcess.env = original;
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
  const view = viewOf(thisProcess.env);
  const restoreProcessEnv = saveProcessEnv();
  const restoreZone = isMainThread() ? saveZone() : undefined;
  const restoreLocale = saveLocale();
  const restoreVariables = isWrapping(view) ? saveRealAndView(view) : saveReal();
  let isRestored = false;
  return toOverride(() => {
    if (isRestored) return;
    restoreProcessEnv();
    restoreVariables();
    isRestored = true;
    restoreZone?.();
    restoreLocale();
  });
}
