// What the program has written, but a full pipe has not yet taken.
import { binding } from '../addon/binding';
import { nodeFs } from '../base/builtins';
import { deno, internal, isBun } from '../base/runtime';
import { Refusal } from './refusal';

interface WritableState {
  length: number;
  getBuffer(): { chunk: string | Buffer; encoding: BufferEncoding }[];
}

function writeWhole(descriptor: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += nodeFs().writeSync(descriptor, bytes, at);
    } catch (error) {
      // If nobody reads any more, the next run will find that out.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Empties what it writes, so that nothing comes twice if the process goes on. */
export function flushOutput(descriptors: number[]): void {
  if (!isBun && !deno) binding.drainWrites(descriptors);
  for (const stream of [process.stdout, process.stderr]) {
    // Bun sends the rest only from its event loop.
    const sink = internal(stream, 'kWriteStreamFastPath') as { flush?(): unknown } | undefined;
    if (sink?.flush?.() instanceof Promise)
      throw new Refusal('Bun still holds output for a full pipe');
    const state = (stream as unknown as { _writableState?: WritableState })._writableState;
    for (const queued of state?.getBuffer() ?? []) {
      const { chunk, encoding } = queued;
      writeWhole(stream.fd, typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
      queued.chunk = chunk.slice(0, 0);
      if (state) state.length -= chunk.length;
    }
  }
}
