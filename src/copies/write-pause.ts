// The write pause: one thread makes the others' writes through libc-env wait, so that it can read
// the environment in several steps and get a consistent result. Reads never wait, and a pause
// lapses after five seconds. native/threads/write_pause.h has the mechanism.
import { writer } from '../addon/writer';

interface WritePauseBinding {
  withWritesPaused(action: () => void): void;
  waitForWritePause(): void;
}

// A pause delays only the writes that go through the same addon binary. With several installed
// copies of libc-env, it must therefore come from the binary that this thread writes through.
const pauseBinding = (): WritePauseBinding => writer() as unknown as WritePauseBinding;

/**
 * Calls `action` while other threads' writes wait.
 *
 * A worker runs on for a moment after `terminate()`, while Node-API already refuses to call into
 * it (see NAPI_PREAMBLE). `action` is then called without the pause. Jest may have sent a test file
 * to such a worker, and that file would fail if the caller got no result.
 * https://github.com/nodejs/node/blob/015c4f788d67a36ecb27fe698aa2d0e618a46db9/src/js_native_api_v8.h
 */
export function withWritesPaused<T>(action: () => T): T {
  let outcome: { result: T } | undefined;
  pauseBinding().withWritesPaused(() => {
    outcome = { result: action() };
  });
  return outcome ? outcome.result : action();
}

/** Returns once any other thread's pause has ended or lapsed. */
export function waitForWritePause(): void {
  pauseBinding().waitForWritePause();
}
