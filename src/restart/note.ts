// The few numbers that a run leaves for the next, so that it never restarts twice for one reason.
// Linux remembers how the executable's path was spelled, and passes that to no child. So there the
// bits are `/` and `./` before the file's name. Elsewhere they are a variable, gone once we load.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/runtime';

export interface Note {
  /** A descriptor to read messages from, or 0. */
  readonly messages: number;
  /** Two tokens for each restart so far: one of the names, and one of their values. */
  readonly restarts: readonly number[];
}

const BITS = 24;
// Windows lists no name that starts with '='.
export const NOTE_VARIABLE = (isWindows ? '=libc-env' : 'LIBC_ENV_RESTARTED') as Bytes;
export const noteIsInPath = binding.launchPath !== '';

export function token(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> BITS)) & (2 ** BITS - 1);
}

function toBits({ messages, restarts }: Note): string {
  return [messages, ...restarts].map((number) => number.toString(2).padStart(BITS, '0')).join('');
}

export function pathWithNote(path: string, note: Note): string {
  const nameAt = path.lastIndexOf('/') + 1;
  const spelled = toBits(note).replaceAll('0', '/').replaceAll('1', './');
  return path.slice(0, nameAt) + spelled + path.slice(nameAt);
}

export function noteAsValue(note: Note): Bytes {
  return `${String(process.pid)} ${toBits(note)}` as Bytes;
}

function bitsInPath(): string {
  const spelled = /\/((?:\.?\/){48,})[^/]+$/.exec(binding.launchPath)?.[1] ?? '';
  return spelled.replaceAll('./', '1').replaceAll('/', '0');
}

function bitsInVariable(): string {
  const value = binding.get(NOTE_VARIABLE);
  if (typeof value === 'string') {
    const [pid, bits] = value.split(' ');
    // A child that was started before we loaded has inherited a note that is not for it.
    if (Number(pid) === (isWindows ? process.ppid : process.pid))
      binding.leaveNote('restarts', bits as Bytes);
    binding.remove(NOTE_VARIABLE);
    if (!isWindows) Reflect.deleteProperty(process.env, NOTE_VARIABLE);
  }
  return String(binding.readNote('restarts') ?? '');
}

function read(): Note {
  const bits = noteIsInPath ? bitsInPath() : bitsInVariable();
  const numbers = [];
  for (let at = 0; at < bits.length; at += BITS)
    numbers.push(parseInt(bits.slice(at, at + BITS), 2));
  const [messages = 0, ...restarts] = numbers;
  return { messages, restarts };
}

export const received = read();
