// The `process` of one Jest test file. Its `env` is real, and assigning to it replaces the real one.
import { wrongType } from '../base/errors';
import { contentsOf, type Copy, keyOf } from '../core/copy';
import { listeners } from '../core/listeners';
import { adopt } from './adopt';
import { OwnValues } from './own-values';
import { frozenInTime, type Variables } from './variables';
import { createView } from './view';

/** Makes `next` show just `wanted`, with no write for what `shown` has right already. */
function changeOver(shown: OwnValues, next: OwnValues, wanted: Copy): void {
  const contents = contentsOf(wanted);
  for (const given of shown.givenValues()) next.keep(given);
  for (const name of next.names()) if (!contents.has(keyOf(name))) next.set(name, undefined);
  for (const [name, value] of contents.values()) {
    if (next.get(name) !== value) next.setOrKeep(name, value);
  }
}

export class Sandbox {
  readonly process: NodeJS.Process;
  /** The `keyOf` each name that the file has written from JavaScript. */
  readonly written = new Set<string>();
  readonly #prototype: object;
  /** For each view, a function that points it at other variables. */
  readonly #redirects = new WeakMap<object, (variables: Variables) => void>();
  #own: OwnValues;
  #view: NodeJS.ProcessEnv;
  #isOpen = true;

  constructor(original: NodeJS.Process, prototype: object) {
    this.#prototype = prototype;
    this.#own = adopt(original.env, new OwnValues(original.env, this.written), true);
    original.env = this.#view = this.#newView(original.env);
    // Not an accessor, which jest.replaceProperty would refuse.
    this.process = new Proxy(original, {
      set: (target, key, value: unknown) =>
        Reflect.set(target, key, key === 'env' ? this.#assign(value) : value),
      defineProperty: (target, key, descriptor) =>
        Reflect.defineProperty(
          target,
          key,
          key === 'env' && 'value' in descriptor
            ? { ...descriptor, value: this.#assign(descriptor.value) }
            : descriptor,
        ),
    });
  }

  /** From now on, a timer that the file left behind writes only to a copy. */
  close(): void {
    this.#isOpen = false;
    this.#detach();
  }

  #newView(replaced: object): NodeJS.ProcessEnv {
    let target: Variables = this.#own;
    const forwarding: Variables = {
      get: (name) => target.get(name),
      names: () => target.names(),
      set(name, value) {
        target.set(name, value);
      },
    };
    const view = createView(forwarding, replaced, this.#prototype);
    this.#redirects.set(view, (variables) => (target = variables));
    listeners().set(view, {
      wrote: (name, kind) => {
        this.#own.wrote(name, kind);
      },
      wroteAll: () => {
        this.#own.wroteAll();
      },
      givenValues: () => this.#own.givenValues(),
    });
    return view;
  }

  #detach(): void {
    this.#redirects.get(this.#view)?.(frozenInTime(this.#own));
  }

  #assign(object: unknown): unknown {
    if (!this.#isOpen || object === this.#view) return object;
    if (typeof object !== 'object' || object === null)
      throw wrongType('process.env', 'an object', object);
    this.#detach();
    const redirect = this.#redirects.get(object);
    const copy: Copy = redirect ? { ...object } : (object as Copy);
    const shown = this.#own;
    changeOver(shown, (this.#own = new OwnValues(copy, this.written)), copy);
    if (!redirect) return (this.#view = this.#newView(object));
    redirect(this.#own);
    return (this.#view = object as NodeJS.ProcessEnv);
  }
}
