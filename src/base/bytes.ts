// Converts between text and bytes without loss. As in Python's PEP 383, a byte that is not valid
// UTF-8 becomes one of U+DC80 to U+DCFF.
import { nodeBuffer } from './builtins';

/** Raw bytes, one to a character. For ASCII, which is nearly everything, that is the text itself. */
export type Bytes = string & { readonly brand: 'Bytes' };

const ESCAPE_BASE = 0xdc00;
// With the u flag, half of a surrogate pair does not match.
const LONE_SURROGATE = /[\ud800-\udfff]/u;

const BEYOND_ASCII = /[\x80-\uffff]/;
// From here on, the runtime's count of bytes is quicker than the call of it is slow.
const LONG_TEXT = 64;

export function isAscii(text: string): boolean {
  if (text.length < LONG_TEXT) return !BEYOND_ASCII.test(text);
  return Buffer.byteLength(text) === text.length;
}

export function fromArray(array: Uint8Array): Bytes {
  // A detached array is empty, and Buffer.from would throw.
  if (array.length === 0) return '' as Bytes;
  return Buffer.from(array.buffer, array.byteOffset, array.length).toString('latin1') as Bytes;
}

/** `undefined` if the text holds a lone surrogate that stands for no byte. */
export function encode(text: string): Bytes | undefined {
  if (isAscii(text)) return text as Bytes;
  if (!LONE_SURROGATE.test(text)) return Buffer.from(text).toString('latin1') as Bytes;

  // UTF-8 gives each lone surrogate three bytes, which are then overwritten in place by its one.
  const bytes = Buffer.from(text);
  let [from, to] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) ?? 0;
    if (point >= 0xd800 && point <= 0xdfff) {
      if (point < ESCAPE_BASE + 0x80 || point > ESCAPE_BASE + 0xff) return undefined;
      bytes[to++] = point - ESCAPE_BASE;
      from += 3;
      continue;
    }
    const length = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    for (let i = 0; i < length; i++) bytes[to++] = bytes[from++] ?? 0;
    if (length === 4) at++;
  }
  return bytes.toString('latin1', 0, to) as Bytes;
}

/** The code point whose `length` bytes start at `at`, or -1 if they are not valid UTF-8. */
function codePoint(bytes: Buffer, at: number, length: number): number {
  let point = (bytes[at] ?? 0) & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    const byte = bytes[at + i] ?? 0;
    if (byte >> 6 !== 2) return -1;
    point = (point << 6) | (byte & 0x3f);
  }
  const smallest = length === 2 ? 0x80 : length === 3 ? 0x800 : 0x10000;
  return point < smallest || point > 0x10ffff || point >> 11 === 0x1b ? -1 : point;
}

export function decode(bytes: Bytes): string {
  if (isAscii(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  if (nodeBuffer().isUtf8(buffer)) return buffer.toString();

  const units = Buffer.allocUnsafeSlow(2 * buffer.length);
  let size = 0;
  const put = (unit: number): void => {
    units[size++] = unit;
    units[size++] = unit >> 8;
  };
  for (let at = 0; at < buffer.length;) {
    const lead = buffer[at] ?? 0;
    const length = lead < 0xc0 || lead >= 0xf8 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const point = lead < 0x80 ? lead : length === 1 ? -1 : codePoint(buffer, at, length);
    if (point > 0xffff) put(0xd7c0 + (point >> 10));
    put(point < 0 ? ESCAPE_BASE + lead : point > 0xffff ? 0xdc00 + (point & 0x3ff) : point);
    at += point < 0 ? 1 : length;
  }
  return units.toString('utf16le', 0, size);
}

/** What Node's own `process.env` makes of these bytes. */
export function decodeLossily(bytes: Bytes): string {
  return isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString();
}
