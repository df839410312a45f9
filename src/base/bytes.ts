// Lossless text, as in PEP 383: a byte that is not valid UTF-8 is U+DC80 to U+DCFF.
import { nodeBuffer } from './builtins';

/** Raw bytes, one to a character. For ASCII, which is nearly everything, that is the text itself. */
export type Bytes = string & { readonly brand: 'Bytes' };

const ESCAPE_BASE = 0xdc00;
// With the u flag, half of a surrogate pair does not match.
const LONE_SURROGATE = /([\ud800-\udfff])/u;

export function isAscii(text: string): boolean {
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
  let bytes = '';
  for (const [index, part] of text.split(LONE_SURROGATE).entries()) {
    if (index % 2 === 0) {
      bytes += Buffer.from(part).toString('latin1');
      continue;
    }
    const byte = part.charCodeAt(0) - ESCAPE_BASE;
    if (byte < 0x80 || byte > 0xff) return undefined;
    bytes += String.fromCharCode(byte);
  }
  return bytes as Bytes;
}

export function decode(bytes: Bytes): string {
  if (isAscii(bytes)) return bytes;
  const { isUtf8 } = nodeBuffer();
  const buffer = Buffer.from(bytes, 'latin1');
  if (isUtf8(buffer)) return buffer.toString();

  const parts: string[] = [];
  let validFrom = 0;
  for (let at = 0; at < buffer.length;) {
    const lead = buffer.readUInt8(at);
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0x80 || (length > 1 && isUtf8(buffer.subarray(at, at + length)))) {
      at += length;
    } else {
      if (validFrom < at) parts.push(buffer.toString('utf8', validFrom, at));
      parts.push(String.fromCharCode(ESCAPE_BASE + lead));
      validFrom = ++at;
    }
  }
  return parts.join('') + buffer.toString('utf8', validFrom);
}
