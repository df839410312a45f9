// Node's deprecated `process.mainModule`, which before Node 20.16 is the only way from a sandbox to
// the real module loader. Where it is missing too, workers that a test starts get no start record.
import { ownFile } from '../base/platform';
import { outerGlobal } from '../base/shared';

/**
 * The exports of this very library, loaded outside the test sandbox. What outlives a sandbox must
 * not hold its code, which would keep it alive and could run after it is torn down.
 */
export function libraryOutsideSandbox(): unknown {
  try {
    const outer = outerGlobal().process as Partial<NodeJS.Process>;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- see above
    const Module = outer.getBuiltinModule?.('node:module') ?? outer.mainModule?.constructor;
    return ownFile && (Module as typeof import('node:module')).createRequire(ownFile)(ownFile);
  } catch {
    return undefined;
  }
}
