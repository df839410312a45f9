// Tells the runtime's reads from those of native libraries.
import { basename } from 'node:path';
import type { Counts, Read, TracedProcess } from './table';

// The libraries that count as the runtime. A distribution's Node keeps parts such as libuv in
// these.
const RUNTIME_LIBRARY = /^(?:libc|libdl|libgcc_s|libnode|libpthread|libstdc\+\+|libuv)[.-]|^ld-/;

export function isByRuntime({ library, isJavaScript }: Read, owner: TracedProcess): boolean {
  return isJavaScript || library === owner.executable || RUNTIME_LIBRARY.test(basename(library));
}

export function libraryName(library: string): string {
  return basename(library) || 'code outside any file';
}

export function readerName({ library, isJavaScript }: Read): string {
  return isJavaScript ? 'JavaScript' : libraryName(library);
}

export function runsJavaScript({ reads }: TracedProcess): boolean {
  return reads.some(({ isJavaScript }) => isJavaScript);
}

export function total({ unset, set }: Counts): number {
  return unset + set;
}
