// Reports the program's reads to `libc-env trace`. The tracer watches libc's getenv, but libc-env
// answers most reads without calling that function.
import { binding } from '../addon/binding';
import { possibleName } from '../base/arguments';
import type { Bytes } from '../base/bytes';

/** The addon (native/tracing/bindings.cc) exports `noteRead` only in a traced process. */
const { noteRead } = binding as { noteRead?: (name: Bytes) => void };

/** Wraps `read` so that each call is reported. In an untraced process, returns `read` unchanged. */
export function traced<Read extends (name: string, ...rest: never[]) => unknown>(read: Read): Read {
  if (!noteRead) return read;
  return ((name, ...rest) => {
    const bytes = typeof name === 'string' ? possibleName(name) : undefined;
    if (bytes !== undefined) noteRead(bytes);
    return read(name, ...rest);
  }) as Read;
}

/** Reports one read of a name, for callers that have no function to wrap with `traced`. */
export const traceRead = traced<(name: string) => void>(() => undefined);
