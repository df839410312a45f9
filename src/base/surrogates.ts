// Makes text that was cut inside a surrogate pair storable, as Node does for its own process.env.
import { isWindows } from './platform';

const REPLACEMENT_CHARACTER = '\ufffd';

// The first group matches the surrogates that stand for raw bytes (see bytes.ts), which must stay.
// Windows stores text, so there the only such bytes are the three that encode one surrogate. With
// the u flag, half of a complete pair does not match.
const LONE_SURROGATE = isWindows
  ? /(\udced[\udca0-\udcbf][\udc80-\udcbf])|[\ud800-\udfff]/gu
  : /([\udc80-\udcff])|[\ud800-\udfff]/gu;

/** Like `text.toWellFormed()`, but escaped bytes are left as they are. */
export function mendSurrogates(text: string): string {
  if (text.isWellFormed()) return text;
  return text.replace(LONE_SURROGATE, (_, escaped?: string) => escaped ?? REPLACEMENT_CHARACTER);
}
