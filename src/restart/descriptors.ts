// Finds the descriptors that came from whoever started the program. They survived an execve, so
// they were not close-on-exec, but the runtime then marks the low ones so. For those we go by how
// numbers are handed out: what lies below the runtime's own was there before them.
import { nodeFs } from '../base/builtins';
import { restartBinding } from './binding';

export function openDescriptors(): number[] {
  const folder = ['/proc/self/fd', '/dev/fd'].find((path) => nodeFs().existsSync(path));
  return folder ? nodeFs().readdirSync(folder).map(Number) : [];
}

/** Beyond the standard streams. */
export function inheritedDescriptors(): number[] {
  const { open, inheritable } = restartBinding.howLaunched();
  const targets = [0, 1, 2, ...open].flatMap((number) => {
    const link = `/proc/self/fd/${String(number)}`;
    return nodeFs().existsSync(link) ? [{ number, target: nodeFs().readlinkSync(link) }] : [];
  });
  const isOwn = (target: string): boolean => {
    const ends = targets.filter((other) => other.target === target);
    const isOwnPipe =
      target.startsWith('pipe:') && ends.length > 1 && ends.every(({ number }) => number > 2);
    return isOwnPipe || target.startsWith('anon_inode:');
  };
  const lastOwn = Math.max(...targets.map(({ number, target }) => (isOwn(target) ? number : 0)));
  const low = targets.filter(({ number, target }) => number < lastOwn && !isOwn(target));
  return [...low.map(({ number }) => number), ...inheritable];
}
