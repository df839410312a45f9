// Makes other threads' writes wait, so that this thread can look at the environment in several steps
// and see a single moment of it. native/threads/write_pause.h has the mechanism.
import { writer } from '../addon/writer';

interface WritePauseBinding {
  withWritesPaused<T>(action: () => T): T;
  waitForWritePause(): void;
}

// A pause holds back only the writes that go through the same binary.
const pauseBinding = (): WritePauseBinding => writer() as unknown as WritePauseBinding;

/** Calls `action` while other threads' writes wait. */
export function withWritesPaused<T>(action: () => T): T {
  return pauseBinding().withWritesPaused(action);
}

/** Returns once no other thread is inside `withWritesPaused`. */
export function waitForWritePause(): void {
  pauseBinding().waitForWritePause();
}
