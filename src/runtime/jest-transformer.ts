// The class behind `createScriptTransformer` of Jest's `@jest/transform`, which compiles every module
// that a test loads. The class is not exported. Where it cannot be found, nothing is wrapped, and a
// compiler such as Babel sees what the test has written to process.env.

interface TransformPackage {
  createScriptTransformer(config: object): Promise<object>;
}

const MAIN_FILE = /[\\/]@jest[\\/]transform[\\/]build[\\/]index\.js$/;
const WITHOUT_TRANSFORMERS = { transform: [], transformIgnorePatterns: [] };

/** The methods of that class that Jest's module loader calls. The last returns a promise. */
export const COMPILING_METHODS = ['transform', 'transformJson', 'transformAsync'] as const;

/**
 * Calls `use` with the prototype of the class, a few microtasks from now.
 *
 * Jest loads a test environment through this very package, so it is among the loaded modules, under
 * any package manager. Resolving it from the project's config would be too late: an environment gets
 * the config in its constructor, and Jest then compiles the setup files without awaiting anything.
 */
export async function withTransformerPrototype(use: (prototype: object) => void): Promise<void> {
  const loaded = (require as Partial<NodeJS.Require>).cache ?? {};
  for (const file of Object.keys(loaded).filter((path) => MAIN_FILE.test(path))) {
    try {
      const transformPackage = loaded[file]?.exports as TransformPackage;
      const transformer = await transformPackage.createScriptTransformer(WITHOUT_TRANSFORMERS);
      use(Object.getPrototypeOf(transformer) as object);
    } catch {
      // This version of Jest is built in another way, and its tests must still run.
    }
  }
}
