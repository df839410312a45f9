// Finds the descriptors that came from whoever started the program. They survived an execve, so
// they were not close-on-exec, but the runtime then marks the low ones so. For those we go by how
// numbers are handed out: what lies below the runtime's own was there before them.
import { nodeFs } from '../base/builtins';
import { restartBinding } from './binding';

export function openDescriptors(): number[] {
  const folder = ['/proc/self/fd', '/dev/fd'].find((path) => nodeFs().existsSync(path));
  return folder ? nodeFs().readdirSync(folder).map(Number) : [];
}

interface Descriptor {
  readonly number: number;
  /** As /proc names it, such as `pipe:[1234]`. */
  readonly target: string;
  readonly isWritable: boolean;
}

function describe(number: number): Descriptor[] {
  const link = `/proc/self/fd/${String(number)}`;
  if (!nodeFs().existsSync(link)) return [];
  // The link's own mode is the one that the descriptor was opened with.
  const isWritable = (nodeFs().lstatSync(link).mode & 0o200) !== 0;
  return [{ number, target: nodeFs().readlinkSync(link), isWritable }];
}

/** The runtime's own are those of its event loop, and the pipes of which it holds both ends. */
function isRuntimesOwn({ target, isWritable }: Descriptor, all: Descriptor[]): boolean {
  if (!target.startsWith('pipe:')) return target.startsWith('anon_inode:');
  const ends = all.filter((other) => other.target === target);
  const hasOtherEnd = ends.some((other) => other.isWritable !== isWritable);
  return hasOtherEnd && ends.every(({ number }) => number > 2);
}

/** Beyond the standard streams. */
export function inheritedDescriptors(): number[] {
  const { open, inheritable } = restartBinding.howLaunched();
  const all = [0, 1, 2, ...open].flatMap(describe);
  const own = all.filter((each) => isRuntimesOwn(each, all));
  const lastOwn = Math.max(0, ...own.map(({ number }) => number));
  const low = all.filter((each) => each.number < lastOwn && !own.includes(each));
  return [...low.map(({ number }) => number), ...inheritable];
}
