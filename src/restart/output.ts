// Flushes output before a restart. When a pipe is full, the runtime queues the program's output in
// memory, where `execve` would discard it.
import { nodeFs } from '../base/builtins';
import { bunHasUnsentOutput } from '../runtime/bun-file-sink';
import { deno, isBun } from '../runtime/which';
import { takeQueuedOutput } from '../runtime/writable-state';
import { restartBinding } from './binding';
import { Refusal } from './refusal';

/** Writes all of `bytes` synchronously, waiting and retrying if the descriptor is non-blocking. */
export function writeWhole(descriptor: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += nodeFs().writeSync(descriptor, bytes, at);
    } catch (error) {
      // Any other error, typically EPIPE, means that the output can no longer be delivered.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function flushOutput(descriptors: number[]): void {
  if (!isBun && !deno) restartBinding.drainWrites(descriptors);
  for (const stream of [process.stdout, process.stderr]) {
    if (bunHasUnsentOutput(stream)) {
      throw new Refusal('Bun still holds output for a full pipe; restart before printing');
    }
    for (const bytes of takeQueuedOutput(stream)) writeWhole(stream.fd, bytes);
  }
}
