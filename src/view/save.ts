// Saves what a wrapping view shows beyond the real environment, for a checkpoint.
import { erasedFromNow } from '../core/erasures';
import { runtimeEnv } from '../runtime/which';
import type { GivenValues } from './given-values';
import type { Synchronizer } from './synchronizer';
import type { TrackedCopy } from './tracked-copy';

interface Parts {
  readonly copy: TrackedCopy;
  readonly given: GivenValues;
  readonly synchronizer: Synchronizer;
}

/** Returns a function that calls `restoreReal`, and then restores the view. */
export function saveView({ copy, given, synchronizer }: Parts): (restoreReal: () => void) => void {
  synchronizer.refreshAll();
  const givenThen = given.all();
  const isErased = erasedFromNow();
  // The runtime's own copy holds only strings; any other may hold numbers or getters too.
  const descriptors =
    copy.object === runtimeEnv() ? {} : Object.getOwnPropertyDescriptors(copy.object);
  const properties = Object.entries(descriptors).map(([name, descriptor]) => ({
    name,
    descriptor,
    agreed: copy.agreement(name),
  }));

  return (restoreReal) => {
    synchronizer.refreshAll();
    restoreReal();
    if (!synchronizer.isRunning) return;
    given.replaceAll(givenThen.filter(({ name }) => !isErased(name)));
    synchronizer.refreshAll();
    for (const { name, descriptor, agreed } of properties) {
      if (agreed?.text !== synchronizer.textToShow(name)) continue;
      if (Reflect.defineProperty(copy.object, name, descriptor)) {
        copy.agree(name, agreed?.inCopy, agreed?.text);
      }
    }
  };
}
