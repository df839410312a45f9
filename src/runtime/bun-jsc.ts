// `setTimeZone` of Bun's `bun:jsc`, the only way to move Date from one of its workers. Where it is
// missing, Date stays as it was.

/** `''` is the system's zone. */
export function setBunTimeZone(zone: string): void {
  try {
    // Not `require`: bundlers would try to resolve the name.
    (process.getBuiltinModule('bun:jsc') as { setTimeZone(zone: string): void }).setTimeZone(zone);
  } catch {
    // A zone that Bun does not know leaves Date as it was, as with its own process.env.
  }
}
