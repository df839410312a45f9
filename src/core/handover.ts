// What a parent leaves for each new worker: how the environment stood when its copy was made.
import { binding } from '../addon/binding';
import { nodeThreads } from '../base/builtins';
import { type Bytes, decode, encode } from '../base/bytes';
import { isMainThread } from '../base/runtime';
import { asCopied, type Contents } from './copy';
import { liveBlock } from './snapshot';

export interface Parent {
  /** Its own copy. */
  readonly held: Contents;
  /** The keys that it was given, and whether adding each could bring back something removed. */
  readonly given: Map<string, boolean>;
}

export interface Handover {
  readonly real: Contents;
  /** Unless the parent's process.env is the real thing. */
  readonly parent?: Parent;
}

type Entries<T> = T extends Map<infer K, infer V> ? [K, V][] : never;
type Note = [block: Bytes, held?: Entries<Contents>, given?: Entries<Parent['given']>];

const noteKey = (threadId: number): string => `worker ${String(threadId)}`;

export function leaveHandover(threadId: number, parent: Parent | undefined): void {
  const note: Note = parent ? [liveBlock(), [...parent.held], [...parent.given]] : [liveBlock()];
  binding.leaveNote(noteKey(threadId), encode(JSON.stringify(note)));
}

export function dropHandover(threadId: number): void {
  binding.leaveNote(noteKey(threadId), undefined);
}

/** `undefined` on the main thread, and where the parent had not loaded this package. */
export function receivedHandover(): Handover | undefined {
  const text = isMainThread() ? undefined : binding.readNote(noteKey(nodeThreads().threadId));
  if (typeof text !== 'string') return undefined;
  const [block, held, given] = JSON.parse(decode(text)) as Note;
  return { real: asCopied(block), parent: held && { held: new Map(held), given: new Map(given) } };
}
