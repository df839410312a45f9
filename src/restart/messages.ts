// Carries over, in a file, the messages from the parent that Node has read and no listener has taken.
// There are such while an ES module's imports are loading.
import { nodeFs, nodeOs } from '../base/builtins';
import { type Message, pendingMessages } from '../runtime/pending-messages';

const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

/** A descriptor of a nameless file that holds them, or 0. */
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
