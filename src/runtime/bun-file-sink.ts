// Bun's `kWriteStreamFastPath`, which holds output for a full pipe and sends it only from the event
// loop. Where it is missing, a restart loses that output rather than refusing.
import { privateProperty } from './private-symbol';

export function bunHasUnsentOutput(stream: object): boolean {
  const sink = privateProperty(stream, 'kWriteStreamFastPath') as { flush?(): unknown } | undefined;
  return sink?.flush?.() instanceof Promise;
}
