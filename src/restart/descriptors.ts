// Which open descriptors came from whoever started the program. Nothing records that, and Node marks
// the low ones close-on-exec like its own, so this goes by how numbers are handed out: lowest first.
import { nodeFs } from '../base/builtins';

const FOLDER = '/proc/self/fd';
// The runtime opens about this many as it starts, all of them pipes or anonymous.
const OPENED_AT_START = 16;
const CLOSE_ON_EXEC = 0o2000000;

export function openDescriptors(): number[] {
  const folder = [FOLDER, '/dev/fd'].find((path) => nodeFs().existsSync(path));
  return folder ? nodeFs().readdirSync(folder).map(Number) : [];
}

function targets(descriptors: number[]): Map<number, string> {
  const found = new Map<number, string>();
  for (const descriptor of descriptors) {
    try {
      found.set(descriptor, nodeFs().readlinkSync(`${FOLDER}/${String(descriptor)}`));
    } catch {
      // It was the listing's own, or this is not Linux.
    }
  }
  return found;
}

function survivesExec(descriptor: number): boolean {
  const info = nodeFs().readFileSync(`${FOLDER}info/${String(descriptor)}`, 'latin1');
  return (parseInt(/^flags:\s*(\d+)/m.exec(info)?.[1] ?? '', 8) & CLOSE_ON_EXEC) === 0;
}

/** Beyond the standard streams. */
export function inheritedDescriptors(open: number[]): number[] {
  const all = [...targets(open)];
  const anonymous = all
    .filter(([, target]) => target.startsWith('anon_inode:'))
    .map(([number]) => number);
  const firstOwn = Math.min(...anonymous);
  const lastOwn = Math.max(...anonymous.filter((number) => number < firstOwn + OPENED_AT_START));
  const isOwnPipe = (target: string): boolean => {
    const ends = all.filter(([, other]) => other === target);
    return target.startsWith('pipe:') && ends.length > 1 && ends.every(([number]) => number > 2);
  };
  return all
    .filter(([number, target]) => {
      if (number <= 2 || anonymous.includes(number) || isOwnPipe(target)) return false;
      // A shell's <(...) lies far above any number that `open` would have given.
      return number < lastOwn || (number > all.length + OPENED_AT_START && survivesExec(number));
    })
    .map(([number]) => number);
}
