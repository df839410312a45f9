// The view for a process.env that is a copy. It puts the parts together, and attaches and detaches.
import type { Bytes } from '../base/bytes';
import { type Copy, isInScope } from '../copies/contents';
import { type Observer, observers } from '../copies/observers';
import type { OwnValue } from '../copies/own-value';
import type { Cause } from '../core/hook';
import { variableNames } from '../core/snapshot';
import { testFileState } from '../test-files/binding';
import { OwnValues } from './own-values';
import { Synchronizer } from './synchronizer';
import { TrackedCopy } from './tracked-copy';
import { readReal, readShown, type View, views } from './view';
import { wrappingProxy } from './wrapping-proxy';

export class WrappingView implements View, Observer {
  readonly kind = 'wrapping';
  readonly env: NodeJS.ProcessEnv;
  readonly copy: TrackedCopy;
  readonly ownValues = new OwnValues();
  readonly synchronizer: Synchronizer;

  constructor(copy: Copy) {
    this.copy = new TrackedCopy(copy);
    this.synchronizer = new Synchronizer(this.copy, this.ownValues);
    this.env = wrappingProxy(copy, this.synchronizer);
    for (const object of [copy, this.env]) {
      views().byObject.set(object, this);
      observers().byObject.set(object, this);
    }
  }

  /** Attaches it so that the real environment stands, with these values on top. */
  attachKeepingReal(ownValues: OwnValue[]): void {
    this.synchronizer.start();
    this.copy.recordSyncOfAll();
    this.ownValues.replaceAll(ownValues);
  }

  attach(ownValues: OwnValue[]): void {
    this.ownValues.replaceAll(ownValues);
    this.synchronizer.start();
    this.synchronizer.overwriteRealEnvironment();
  }

  detach(): OwnValue[] {
    this.synchronizer.stop();
    return this.ownValues.all();
  }

  onWrite(names: readonly Bytes[], cause: Cause): void {
    this.synchronizer.onWrite(names, cause);
  }

  listOwnValues(): OwnValue[] {
    this.synchronizer.refreshAll();
    // While a scope hides an own value, the copy holds the scope's.
    const ownValues = this.ownValues.all().filter(({ name }) => !isInScope(name));
    return testFileState().runsTestFile
      ? [...ownValues, ...this.#valuesOverwrittenByOtherFiles()]
      : ownValues;
  }

  /** A worker that a test file starts must not see other files' writes either. */
  #valuesOverwrittenByOtherFiles(): OwnValue[] {
    const names = new Set([...this.synchronizer.allNames(), ...variableNames()]);
    const shown = [...names].map((name) => ({
      name,
      value: readShown(name),
      couldUndoRemoval: true,
    }));
    return shown.filter(
      ({ name, value }) => !this.ownValues.showing(name) && value !== readReal(name),
    );
  }
}

/** Not by `instanceof`: the view may come from another copy of the package. */
export function isWrapping(view: View | undefined): view is WrappingView {
  return view?.kind === 'wrapping';
}
