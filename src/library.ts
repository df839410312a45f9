// Wires the features to the core's hook. It is bundled into the one file that every entry point
// loads, so that they all share one core.
import { isSandbox } from './base/platform';
import { tellProcessEnv } from './copies/followers';
import { watchForWorkers } from './copies/new-workers';
import { onWritten } from './core/hook';
import { followLocale } from './intl/locale';
import { followZone, zoneNeedsTelling } from './intl/timezone';
import { takeMarker } from './restart/marker';
import { libraryOutsideSandbox } from './runtime/main-module';

export { KeyError } from './base/errors';
export { ENV } from './env/members';
export { startFollowingLocale } from './intl/locale';
export * from './libc';
export { restartFor, restartWith } from './restart/decide';
export { withRealEnv } from './runners/jest';
export { isolateVitestFile } from './runners/vitest';
export { checkpoint } from './view/checkpoint';
export { register } from './view/register';
export { wrapWorkerThreads } from './view/workers';

onWritten((names, cause) => {
  tellProcessEnv(names, cause);
  if (zoneNeedsTelling) followZone(names, cause);
  followLocale(names, cause);
});

// The channel that tells of new workers outlives a sandbox, so a copy outside it must listen.
if (isSandbox) libraryOutsideSandbox();
else watchForWorkers();

takeMarker();
