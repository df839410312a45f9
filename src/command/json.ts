// Turns the whole trace into the text of the `--json` file.
import type { Diagnosis } from './finding';
import type { Access } from './history';
import { findLateWrites } from './late';
import { isByRuntime } from './readers';
import type { Trace, Write } from './table';
import { nameAndLibrary, sumOfReads, totalsBy } from './totals';

const sumOfWrites = (one: Write, other: Write): Write => ({
  ...one,
  count: one.count + other.count,
});

function describeAccesses(accesses: Access[]): object[] {
  const distinct = new Map(
    accesses.map((each) => [`${String(each.process.pid)} ${each.who}`, each]),
  );
  return Array.from(distinct.values(), ({ who, process }) => ({ who, pid: process.pid }));
}

function describeVariable({ history, finding, similar }: Diagnosis, isTraced: boolean): object {
  return {
    name: history.name,
    finding: isTraced ? finding : null,
    wasSetAtStart: history.wasSetAtStart,
    readsBefore: describeAccesses(history.readsBefore),
    writes: describeAccesses(history.writes),
    readsAfter: describeAccesses(history.readsAfter),
    otherReads: describeAccesses(history.otherReads),
    isRewritten: history.isRewritten,
    similarNames: similar.map(({ name }) => name),
  };
}

export function toJson({ processes, hasLeftSomeOut }: Trace, diagnoses: Diagnosis[]): string {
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
    writes: totalsBy(owner.writes, nameAndLibrary, sumOfWrites).map(({ name, library, count }) => ({
      name,
      library,
      count,
    })),
    late,
  }));
  const variables = diagnoses.map((each) => describeVariable(each, processes.length > 0));
  return `${JSON.stringify({ processes: described, hasLeftSomeOut, variables }, null, 2)}\n`;
}
