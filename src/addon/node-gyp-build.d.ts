// Made by scripts/bundle.js.
declare module 'wrapped:node-gyp-build' {
  export default function run(
    module: { exports: unknown },
    require: (id: string) => unknown,
    process: Partial<NodeJS.Process>,
  ): void;
}
