// The write pause: one thread makes the others' writes through libc-env wait, so that it can read
// the environment in several steps and get a consistent result. Reads never wait, and a pause
// lapses after five seconds. native/threads/write_pause.h has the mechanism.
import { writer } from '../addon/writer';

interface WritePauseBinding {
  withWritesPaused<T>(action: () => T): T;
  waitForWritePause(): void;
}

// A pause delays only the writes that go through the same addon binary. With several installed
// copies of libc-env, it must therefore come from the binary that this thread writes through.
const pauseBinding = (): WritePauseBinding => writer() as unknown as WritePauseBinding;

/** Calls `action` while other threads' writes wait. */
export function withWritesPaused<T>(action: () => T): T {
  return pauseBinding().withWritesPaused(action);
}

/** Returns once no other thread is inside `withWritesPaused`. */
export function waitForWritePause(): void {
  pauseBinding().waitForWritePause();
}
