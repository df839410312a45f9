// The prototype of Node's own process.env, which is an empty object of its own. It tells that
// object from a plain one without a write. Where it is missing, the object is taken for a copy,
// which is slower but still right.
import { outerGlobal } from '../base/shared';
import { isMainThread } from './module-load-list';
import { deno, isBun, runtimeEnv } from './which';

/** Whether this is the object that Node made for this thread, be that a worker or not. */
export function isNodeEnv(env: object): boolean {
  // The prototype alone is not enough, as Jest gives its copies the same.
  if (isBun || deno || env !== runtimeEnv()) return false;
  const prototype = Object.getPrototypeOf(env) as object | null;
  return prototype !== null && Object.getPrototypeOf(prototype) === outerGlobal().Object.prototype;
}

/** Whether it is the real environment itself. False for a worker that shares that. */
export function isSurelyReal(env: object): boolean {
  return isNodeEnv(env) && isMainThread();
}
