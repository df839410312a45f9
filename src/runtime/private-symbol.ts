// Reads a property that a runtime stores under an unexported symbol, which is found by its
// description.
export function privateProperty(owner: unknown, description: string): unknown {
  const symbols = Object.getOwnPropertySymbols(owner ?? {});
  const key = symbols.find((each) => each.description === description);
  return key && Reflect.get(owner as object, key);
}
