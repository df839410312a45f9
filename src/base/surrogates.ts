// Replaces lone surrogates with U+FFFD, as Node does on a write to its own `process.env`. They
// occur when a string was cut in the middle of a surrogate pair, and cannot be encoded as UTF-8.
import { isWindows } from './platform';

const REPLACEMENT_CHARACTER = '\ufffd';

// The capture group matches the surrogates that stand for raw bytes (see bytes.ts), which must be
// kept. Windows stores UTF-16 text, so the only raw bytes there are the three-byte sequences that
// encode a lone surrogate. With the u flag, the halves of a complete pair do not match.
const LONE_SURROGATE = isWindows
  ? /(\udced[\udca0-\udcbf][\udc80-\udcbf])|[\ud800-\udfff]/gu
  : /([\udc80-\udcff])|[\ud800-\udfff]/gu;

/** Like `text.toWellFormed()`, but keeps the surrogates that stand for raw bytes. */
export function mendSurrogates(text: string): string {
  if (text.isWellFormed()) return text;
  return text.replace(LONE_SURROGATE, (_, escaped?: string) => escaped ?? REPLACEMENT_CHARACTER);
}
