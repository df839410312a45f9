// Tells `libc-env trace` of the program's reads, most of which never reach libc's getenv.
import { binding } from '../addon/binding';
import { possibleName } from '../base/arguments';
import type { Bytes } from '../base/bytes';

/** native/tracing/bindings.cc has it only while the tracer is preloaded. */
const { noteRead } = binding as { noteRead?: (name: Bytes) => void };

/** `read` itself unless the process is being traced, so that this costs nothing otherwise. */
export function traced<Read extends (name: string, ...rest: never[]) => unknown>(read: Read): Read {
  if (!noteRead) return read;
  return ((name, ...rest) => {
    const bytes = typeof name === 'string' ? possibleName(name) : undefined;
    if (bytes !== undefined) noteRead(bytes);
    return read(name, ...rest);
  }) as Read;
}

/** For a read that is not worth a function of its own. */
export const traceRead = traced<(name: string) => void>(() => undefined);
