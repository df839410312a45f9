// What keeps the command from doing its work. It is printed as one line, with no stack.

export class CommandError extends Error {
  constructor(
    message: string,
    /** 2 for a wrong call, and as in a shell for a command that cannot be run. */
    readonly status = 1,
  ) {
    super(message);
  }
}

export function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException).code);
}
