// Where this code is running: on which OS, and whether in a test sandbox or a bundle.

// Not process.platform, which tests like to stub.
export const isWindows = /^(?:[a-z]:|\\\\)/i.test(process.execPath);

/** Whether this code has a global object of its own, as a test file does under Jest. */
export const isSandbox = !(Buffer instanceof Function);

/** This file, unless a bundler has made it a part of another. */
export const ownFile = isOwnModule() ? __filename : undefined;

function isOwnModule(): boolean {
  // A bundle that is an ES module has no such name.
  if (typeof __filename !== 'string') return false;
  return (require as Partial<NodeJS.Require>).cache?.[__filename] === module;
}

/** Whether Node's permission model, if it is on, grants this scope, or that path in it. */
export function isPermitted(...scopeAndPath: [string, string?]): boolean {
  const { permission } = process as { permission?: { has(scope: string, path?: string): boolean } };
  return permission?.has(...scopeAndPath) ?? true;
}
