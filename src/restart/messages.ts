// Carries IPC messages across a restart, in a temporary file. These are messages from the parent
// process that Node has already read but that no listener has received, as happens while the
// imports of an ES module are still loading.
import { nodeFs, nodeOs } from '../base/builtins';
import { type Message, pendingMessages } from '../runtime/pending-messages';

const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

/**
 * Writes the pending messages to a file that is then unlinked, and returns an open descriptor for
 * it. Returns 0 if there are no messages.
 */
export function saveMessages(): number {
  if (pendingMessages().length === 0) return 0;
  const folder = nodeFs().mkdtempSync(`${nodeOs().tmpdir()}/libc-env-`);
  try {
    nodeFs().writeFileSync(`${folder}/messages`, v8().serialize(pendingMessages()));
    return nodeFs().openSync(`${folder}/messages`, 'r');
  } finally {
    nodeFs().rmSync(folder, { recursive: true });
  }
}

export function restoreMessages(descriptor: number): void {
  pendingMessages().unshift(...(v8().deserialize(nodeFs().readFileSync(descriptor)) as Message[]));
  nodeFs().closeSync(descriptor);
}
