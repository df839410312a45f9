// Detects where this code is running: on which operating system, in a test sandbox or a bundle, and
// under which permissions.

// Tests often stub `process.platform`, so this looks for a drive letter or a UNC path instead.
export const isWindows = /^(?:[a-z]:|\\\\)/i.test(process.execPath);

/**
 * Whether this code runs in a `vm` context with its own global object, as a test file does under
 * Jest. `Buffer` then comes from the main context, and is no instance of this context's `Function`.
 */
export const isSandbox = !(Buffer instanceof Function);

/** The path of libc-env's own built file, or `undefined` if an application has bundled libc-env. */
export const ownFile = isOwnModule() ? __filename : undefined;

function isOwnModule(): boolean {
  // `__filename` does not exist in a bundle that is an ES module.
  if (typeof __filename !== 'string') return false;
  return (require as Partial<NodeJS.Require>).cache?.[__filename] === module;
}

/** Calls `process.permission.has`. Returns true if Node's permission model is not enabled. */
export function isPermitted(...scopeAndPath: [string, string?]): boolean {
  const { permission } = process as { permission?: { has(scope: string, path?: string): boolean } };
  return permission?.has(...scopeAndPath) ?? true;
}
