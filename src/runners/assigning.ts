// Makes `process.env = object` real, as tests expect: the object becomes the environment, and the
// one that it replaces keeps what it held, to be assigned back later.
import type { Copy } from '../copies/contents';
import { type View, viewOf } from '../view/view';
import { WrappingView } from '../view/wrapping-view';

/** Which view is attached, for as long as a test file runs. */
export class AttachedView {
  #view: View | undefined;
  readonly #onSwap: ((next: View) => void) | undefined;

  constructor(first: View, onSwap?: (next: View) => void) {
    this.#view = first;
    this.#onSwap = onSwap;
  }

  /** Returns what process.env is to be once `value` has been assigned. */
  swapFor(value: unknown): unknown {
    // What is no object cannot be an environment, and so leaves the real one alone.
    if (!this.#view || typeof value !== 'object' || value === null) return value;
    const next = viewOf(value) ?? new WrappingView(value as Copy);
    if (next !== this.#view) next.attach(this.#view.detach());
    this.#view = next;
    this.#onSwap?.(next);
    return next.env;
  }

  /** Returns the view that is attached. Later assignments are plain ones. */
  stopSwapping(): View | undefined {
    const view = this.#view;
    this.#view = undefined;
    return view;
  }
}

/**
 * A stand-in for `process` that hears of every way to assign or define `env`. That stays a plain
 * property of `owner()`, as test helpers refuse an accessor, or save and restore its descriptor.
 */
export function watchAssignments(
  process: NodeJS.Process,
  attached: AttachedView,
  owner: () => object = () => process,
): NodeJS.Process {
  const ownerOf = (key: string | symbol): object => (key === 'env' ? owner() : process);

  const standIn: NodeJS.Process = new Proxy(process, {
    // Node's own accessors, such as `title`, need the real object as their receiver.
    get: (_, key): unknown => Reflect.get(process, key),
    set(_, key, value, receiver) {
      if (key !== 'env' && receiver === standIn) return Reflect.set(process, key, value);
      // This defines the property on the receiver: on the stand-in, or on what inherits from it.
      return Reflect.set(ownerOf(key), key, value, receiver);
    },
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(ownerOf(key), key),
    defineProperty(_, key, property) {
      const isDefined = Reflect.defineProperty(ownerOf(key), key, property);
      if (isDefined && key === 'env' && 'value' in property) {
        Reflect.defineProperty(owner(), key, { value: attached.swapFor(property.value) });
      }
      return isDefined;
    },
  });
  return standIn;
}
