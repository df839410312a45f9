// Reads a property that a runtime keeps under a symbol of its own, by the symbol's description.
export function privateProperty(owner: unknown, description: string): unknown {
  const symbols = Object.getOwnPropertySymbols(owner ?? {});
  const key = symbols.find((each) => each.description === description);
  return key && Reflect.get(owner as object, key);
}
