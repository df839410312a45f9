// Makes `process.env = object` real, as tests expect: the object becomes the environment, and the
// one that it replaces keeps what it held, to be assigned back later.
import { wrongType } from '../base/errors';
import type { Copy } from '../copies/contents';
import { type View, viewOf } from '../view/view';
import { WrappingView } from '../view/wrapping-view';

/** Returns the view that is attached in place of `current`. */
export function swap(current: View, object: unknown): View {
  if (typeof object !== 'object' || object === null) {
    throw wrongType('process.env', 'an object', object);
  }
  const next = viewOf(object) ?? new WrappingView(object as Copy);
  if (next !== current) next.attach(current.detach());
  return next;
}
