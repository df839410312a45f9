// Uses the private `_writableState` of a Node stream, which queues output while a pipe is full. If
// the property is missing, a restart loses that output.
// https://github.com/nodejs/node/blob/01267246d12b2833c1138d3d906c9ac982c032ae/lib/internal/streams/writable.js
interface State {
  length: number;
  getBuffer(): { chunk: string | Buffer; encoding: BufferEncoding }[];
}

/**
 * Yields the stream's queued chunks. Each is then emptied in the queue, so that it is not written
 * twice if the restart fails and the process continues.
 */
export function* takeQueuedOutput(stream: object): Generator<Buffer> {
  const state = Reflect.get(stream, '_writableState') as State | undefined;
  if (!state) return;
  for (const queued of state.getBuffer()) {
    const { chunk, encoding } = queued;
    yield typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
    queued.chunk = chunk.slice(0, 0);
    state.length -= chunk.length;
  }
}
