// Converts between JavaScript strings and the environment's raw bytes without loss. Text is UTF-8.
// As in Python's PEP 383, a byte that is not valid UTF-8 is "escaped": it decodes to a lone
// surrogate from U+DC80 to U+DCFF, which encodes back to the same byte.
import { nodeBuffer } from './builtins';

/**
 * Raw bytes in a string, one byte per character (Node's `latin1` encoding). Nearly all names and
 * values are ASCII, for which this is the text itself and needs no conversion.
 */
export type Bytes = string & { readonly brand: 'Bytes' };

const ESCAPE_BASE = 0xdc00;
const INVALID = -1;
// With the u flag, the halves of a complete surrogate pair do not match.
const LONE_SURROGATE = /[\ud800-\udfff]/u;

const BEYOND_ASCII = /[\x80-\uffff]/;
// `Buffer.byteLength` scans faster than a regular expression but costs more to call, so it pays off
// only from this length on.
const LONG_TEXT = 64;

export function isAscii(text: string): boolean {
  if (text.length < LONG_TEXT) return !BEYOND_ASCII.test(text);
  return Buffer.byteLength(text) === text.length;
}

export function fromArray(array: Uint8Array): Bytes {
  // An array whose ArrayBuffer is detached has length 0, and would make `Buffer.from` throw.
  if (array.length === 0) return '' as Bytes;
  return Buffer.from(array.buffer, array.byteOffset, array.length).toString('latin1') as Bytes;
}

const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;

/** The number of bytes in the UTF-8 encoding of a code point. */
function encodedLength(point: number): number {
  if (point < 0x80) return 1;
  if (point < 0x800) return 2;
  return point < 0x10000 ? 3 : 4;
}

/** The length of the UTF-8 sequence that starts with the byte `lead`, or 0 if none can. */
function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc0) return 0;
  if (lead < 0xe0) return 2;
  if (lead < 0xf0) return 3;
  return lead < 0xf8 ? 4 : 0;
}

function encodeWithEscapes(text: string): Bytes | undefined {
  // `Buffer.from` encodes each lone surrogate as three bytes (U+FFFD). The loop compacts the buffer
  // in place, replacing those three bytes with the single byte that the surrogate stands for.
  const bytes = Buffer.from(text);
  let from = 0;
  let to = 0;
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) ?? 0;
    const length = encodedLength(point);
    if (isSurrogate(point)) {
      const byte = point - ESCAPE_BASE;
      if (byte < 0x80 || byte > 0xff) return undefined;
      bytes[to] = byte;
      to += 1;
    } else {
      for (let i = 0; i < length; i++) bytes[to + i] = bytes[from + i] ?? 0;
      to += length;
    }
    from += length;
    // A code point of four bytes takes two UTF-16 code units in the string.
    if (length === 4) at++;
  }
  return bytes.toString('latin1', 0, to) as Bytes;
}

/** Returns `undefined` if the text contains a lone surrogate that is not an escaped byte. */
export function encode(text: string): Bytes | undefined {
  if (isAscii(text)) return text as Bytes;
  if (LONE_SURROGATE.test(text)) return encodeWithEscapes(text);
  return Buffer.from(text).toString('latin1') as Bytes;
}

/** The code point that starts at `at`, or INVALID if the bytes there are not UTF-8. */
function codePointAt(bytes: Buffer, at: number): number {
  const lead = bytes[at] ?? 0;
  const length = sequenceLength(lead);
  if (length === 0) return INVALID;
  if (length === 1) return lead;
  let point = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    const byte = bytes[at + i] ?? 0;
    const isContinuation = byte >> 6 === 2;
    if (!isContinuation) return INVALID;
    point = (point << 6) | (byte & 0x3f);
  }
  const isShortestForm = encodedLength(point) === length;
  return isShortestForm && point <= 0x10ffff && !isSurrogate(point) ? point : INVALID;
}

function decodeWithEscapes(bytes: Buffer): string {
  const units = Buffer.allocUnsafeSlow(2 * bytes.length);
  let size = 0;
  const put = (unit: number): void => {
    units[size] = unit;
    units[size + 1] = unit >> 8;
    size += 2;
  };
  for (let at = 0; at < bytes.length;) {
    const point = codePointAt(bytes, at);
    if (point === INVALID) {
      put(ESCAPE_BASE + (bytes[at] ?? 0));
    } else if (point > 0xffff) {
      put(0xd800 + ((point - 0x10000) >> 10));
      put(0xdc00 + (point & 0x3ff));
    } else {
      put(point);
    }
    at += point === INVALID ? 1 : encodedLength(point);
  }
  return units.toString('utf16le', 0, size);
}

export function decode(bytes: Bytes): string {
  if (isAscii(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return nodeBuffer().isUtf8(buffer) ? buffer.toString() : decodeWithEscapes(buffer);
}

/** Decodes as Node's `process.env` does: bytes that are not valid UTF-8 become U+FFFD. */
export function decodeLossily(bytes: Bytes): string {
  return isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString();
}

/** Joins strings into a block: a single string in which each of them is followed by a NUL. */
export function toBlock(strings: string[]): Bytes {
  return strings.map((text) => `${text}\0`).join('') as Bytes;
}

/** Splits a block of NUL-terminated strings. This is the reverse of `toBlock`. */
export function fromBlock(block: Bytes): Bytes[] {
  return block.split('\0').slice(0, -1) as Bytes[];
}
