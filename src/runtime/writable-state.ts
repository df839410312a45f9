// A Node stream's `_writableState`, which queues output while a pipe is full. Where it is missing,
// a restart loses that output.
interface State {
  length: number;
  getBuffer(): { chunk: string | Buffer; encoding: BufferEncoding }[];
}

/** Empties each chunk that it yields, so that nothing comes twice if the process goes on. */
export function* takeQueuedOutput(stream: object): Generator<Buffer> {
  const state = Reflect.get(stream, '_writableState') as State | undefined;
  for (const queued of state?.getBuffer() ?? []) {
    const { chunk, encoding } = queued;
    yield typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
    queued.chunk = chunk.slice(0, 0);
    if (state) state.length -= chunk.length;
  }
}
