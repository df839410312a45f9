// The whole trace, for `--json`.
import { findLateWrites, isByRuntime } from './late';
import type { Trace, Write } from './table';
import { nameAndLibrary, sumOfReads, totalsBy } from './totals';

const sumOfWrites = (one: Write, other: Write): Write => ({
  ...one,
  count: one.count + other.count,
});

export function toJson({ processes, hasLeftSomeOut }: Trace): string {
  const described = Array.from(findLateWrites(processes), ([owner, late]) => ({
    pid: owner.pid,
    parentPid: owner.parentPid,
    executable: owner.executable,
    reads: totalsBy(owner.reads, nameAndLibrary, sumOfReads).map((read) => ({
      name: read.name,
      library: read.library,
      count: read.count,
      setCount: read.setCount,
      isByRuntime: isByRuntime(read, owner),
    })),
    writes: totalsBy(owner.writes, nameAndLibrary, sumOfWrites),
    late,
  }));
  return `${JSON.stringify({ processes: described, hasLeftSomeOut }, null, 2)}\n`;
}
