// Wires the features to the core's hook. It is bundled into the one file that every entry point
// loads, so that they all share one core.
import type { Bytes } from './base/bytes';
import { isSandbox } from './base/platform';
import { watchForWorkers } from './copies/new-workers';
import { tellProcessEnv } from './copies/observers';
import { type Cause, onWritten } from './core/hook';
import { tellWorkersBy } from './core/stacks';
import { followLocale } from './intl/locale';
import { followZone, zoneNeedsTelling } from './intl/timezone';
import { takeMarker } from './restart/marker';
import { libraryOutsideSandbox } from './runtime/main-module';
import { isMainThread } from './runtime/module-load-list';

export { KeyError } from './base/errors';
export { checkpoint } from './checkpoint';
export { ENV } from './env/members';
export { startFollowingLocale } from './intl/locale';
export * from './libc';
export { restartFor, restartWith } from './restart/decide';
export { withRealEnv } from './runners/jest';
export { isolateVitestFile } from './runners/vitest';
export { register } from './view/register';
export { wrapWorkerThreads } from './view/workers';

// This must not be an arrow function: webpack's minifier would drop its last two calls.
function tellFeatures(names: readonly Bytes[], cause: Cause): void {
  tellProcessEnv(names, cause);
  if (zoneNeedsTelling) followZone(names, cause);
  followLocale(names, cause);
}

onWritten(tellFeatures);
tellWorkersBy(() => !isMainThread());

// The channel that tells of new workers outlives a sandbox, so a copy outside it must listen.
if (isSandbox) libraryOutsideSandbox();
else watchForWorkers();

takeMarker();
