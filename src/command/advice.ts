// The end of a `--name` report: what the finding means, what to do, and what the trace cannot know.
// The tests in test/runners/tracing take the cures from these very words, and apply them.
import type { Diagnosis, Finding } from './finding';
import type { History } from './history';
import { isLocaleVariable, isStartUpVariable } from './start-up';
import { shortened } from './terminal';

export interface Advice {
  readonly headline: string;
  /** Paragraphs. Their line breaks are kept. */
  readonly steps: string[];
}

const SET_UP_FOR_COPIES = `In these places process.env is only a copy. To make a write there real, add:
  Jest              testEnvironment: 'libc-env/jest' in its config
  Vitest's threads  setupFiles: ['libc-env/vitest'] in its config
  a worker, or Bun  import or require 'libc-env/register' on the first line`;

const OVERRIDE =
  'dotenv and --env-file skip a variable that is already set. Unset it in the shell or the script ' +
  'that sets it, or call dotenv.config({ override: true }).';

const LOCALE =
  "Or load 'libc-env/locale' after 'libc-env/register'; in Jest, add it to setupFiles beside " +
  "testEnvironment: 'libc-env/jest'. The write then works, though the trace cannot see that.";

const WRITERS_CHECK =
  "One read came directly before the write, and was taken for the writer's own check, as dotenv " +
  'makes one. If other code made that read, write the variable earlier.';

const OUT_OF_REACH =
  'Some readers missed the write. A write reaches only its own process, and the children that ' +
  'start afterwards with the variable in their env.';

/** Returns the texts whose condition is true. */
function whereTrue(...candidates: [condition: boolean, text: string][]): string[] {
  return candidates.filter(([condition]) => condition).map(([, text]) => text);
}

/** The rest of a sentence that begins with "Set it" or "set it". */
function inShellOrByRestart(name: string): string {
  const key = /^[A-Z_]\w*$/i.test(name) ? shortened(name) : `'${shortened(name)}'`;
  const call = `restartWith({ ${key}: '...' });`;
  return `in the shell, or begin the program with one of these lines:
  require('libc-env').${call}
  import { restartWith } from 'libc-env'; ${call}
For a test, put the line in the runner's config file; for a worker, in the main thread.`;
}

function startUpSteps(name: string): string[] {
  return [`Set it ${inShellOrByRestart(name)}`, ...whereTrue([isLocaleVariable(name), LOCALE])];
}

function passedByRestart({ name }: History): Advice {
  const aboutWrites = isStartUpVariable(name)
    ? 'This variable is read at start-up, so a later write of another value has no effect.'
    : `Did you expect a later write? ${SET_UP_FOR_COPIES}`;
  return {
    headline: `The program restarted with ${shortened(name)} set, and nobody changed it afterwards.`,
    steps: ['A value that is given to restartWith arrives without a write.', aboutWrites],
  };
}

function notWritten({ history, similar, restarts }: Diagnosis): Advice {
  const { name, wasSetAtStart, startedWith } = history;
  if (restarts.some((secondRun) => startedWith.includes(secondRun))) {
    return passedByRestart(history);
  }
  const isSet = wasSetAtStart || startedWith.length > 0;
  const steps = isStartUpVariable(name)
    ? [
        'A write in Jest, in a worker or on Bun goes to a copy, and this variable is read at start-up.',
        ...startUpSteps(name),
      ]
    : [
        SET_UP_FOR_COPIES,
        ...whereTrue([!isSet, 'If the variable is in a .env file, check that the file is loaded.']),
      ];
  return {
    headline: `No process changed ${shortened(name)} in the real environment.`,
    steps: [
      ...whereTrue(
        [
          isSet && restarts.length > 0,
          'The program restarted. A value that is given to restartWith arrives without a write.',
        ],
        [isSet, OVERRIDE],
      ),
      ...steps,
      ...whereTrue([
        similar.length > 0,
        'Also check the spelling against the similar names above.',
      ]),
    ],
  };
}

function readAtStart({ history: { name } }: Diagnosis): Advice {
  return {
    headline: `${shortened(name)} was read at start-up, before the write.`,
    steps: [
      'Children that are started after the write do get the new value, but this process does not.',
      ...startUpSteps(name),
    ],
  };
}

function readBeforeWrite({ history: { name, readsBefore } }: Diagnosis): Advice {
  const byJavaScript = readsBefore.filter(({ who }) => who === 'JavaScript');
  const mayBeCopy = byJavaScript.some(
    ({ found, process }) => found?.set && process.listingReads > 0,
  );
  return {
    headline: `${shortened(name)} was read before it was written.`,
    steps: [
      'Code that kept what it read then still has the old value. Move the write, or the call of ' +
        'dotenv, into a module of its own, and import that module before all others.',
      ...whereTrue(
        [
          byJavaScript.length > 0,
          'To see the line that read it, run node --trace-env-js-stack (Node 22.13 and later).',
        ],
        [mayBeCopy, 'A copy of all of process.env, as Jest makes for each file, counts as a read.'],
        [name === 'TZ', 'Date is an exception: it follows each write of TZ from JavaScript.'],
      ),
      `If that is still too late, set it ${inShellOrByRestart(name)}`,
    ],
  };
}

function notRead({ history }: Diagnosis): Advice {
  const { name, hasWritersCheck, isCopiedAfter, isRewritten, otherReads } = history;
  return {
    headline: `Nobody read ${shortened(name)} after it was written.`,
    steps: [
      ...whereTrue([otherReads.length > 0, OUT_OF_REACH]),
      'Check the spelling. If it is right, the reader may be one that the trace cannot see, such as ' +
        'a shell, Go, Python or WebAssembly. Write the variable before that reader starts.',
      ...whereTrue(
        [
          isCopiedAfter,
          'JavaScript listed or copied process.env, and the trace cannot see the reads of a copy.',
        ],
        [hasWritersCheck, WRITERS_CHECK],
        [
          isRewritten,
          'It was changed more than once, and a read directly before an assignment is not counted.',
        ],
        [
          name === 'TZ',
          "The trace cannot see libc's localtime, or Date on Bun, which do get a real write of TZ.",
        ],
      ),
    ],
  };
}

function readAfterWrite({ history }: Diagnosis): Advice {
  const { name, hasWritersCheck, readsAfter, otherReads, writes, isCopiedBefore, isRewritten } =
    history;
  const writers = new Set(writes.map(({ process }) => process));
  const isInChild = readsAfter.some(({ process }) => !writers.has(process));
  return {
    headline: isRewritten
      ? `${shortened(name)} was read after its first write, but it was changed more than once.`
      : `${shortened(name)} arrived: it was read after it was written.`,
    steps: [
      'Check that the writer and the reader above are the ones that you mean. The trace cannot see a ' +
        'copy of process.env (in Jest, a worker or Bun), nor a write that dotenv skipped.',
      ...whereTrue(
        [
          isRewritten,
          'A reader that came before the last change may have kept an earlier value. The end of a ' +
            'scope, or of a test file, is a change too.',
        ],
        [otherReads.length > 0, OUT_OF_REACH],
        [
          isCopiedBefore,
          'JavaScript listed or copied process.env before the write. Such a copy lacks the value.',
        ],
        [
          isInChild,
          'No values are recorded, so a child that was passed another value looks the same.',
        ],
        [hasWritersCheck, WRITERS_CHECK],
      ),
    ],
  };
}

const ADVISERS: Record<Finding, (diagnosis: Diagnosis) => Advice> = {
  'not-written': notWritten,
  'read-at-start': readAtStart,
  'read-before-write': readBeforeWrite,
  'not-read': notRead,
  'read-after-write': readAfterWrite,
};

export function adviceFor(diagnosis: Diagnosis): Advice {
  return ADVISERS[diagnosis.finding](diagnosis);
}
