// Decodes a message whose commit has a header such as `encoding ISO-8859-2`. Git hands that name to iconv, so the names
// accepted here are iconv's.
import type Iconv from 'iconv-lite';
import { type Bytes, decodeText, lowerCase, toBuffer, utf8Bytes } from '../lib/base/bytes';
import { usualName } from './encoding-names';

const iconv = (): typeof Iconv => require('iconv-lite') as typeof Iconv;

/** Undefined if the bytes do not fit the encoding. */
type Decoder = (bytes: Bytes) => string | undefined;

/** ISO 2022 is all ASCII, and switches between its character sets with escapes and shifts. */
const NOT_PLAIN_IN_EVERY_ENCODING = /[^\0-\x0d\x10-\x1a\x1c-\x7f]/;

/** Names that iconv-lite takes for something other than an encoding of messages, or for the wrong one. */
const NOT_FOR_THE_LIBRARY = /^(?:base64|hex|binary|cesu8|turkish8|utf|ucs|unicode)/;

/** Both decoders read six signs of JIS X 0208 as Windows does, and iconv as the standard does. */
const STANDARD_JIS_SIGNS: Record<string, string> = {
  '\uff5e': '\u301c',
  '\u2225': '\u2016',
  '\uff0d': '\u2212',
  '\uffe0': '\u00a2',
  '\uffe1': '\u00a3',
  '\uffe2': '\u00ac',
};

export const needsDecoding = (bytes: Bytes): boolean => NOT_PLAIN_IN_EVERY_ENCODING.test(bytes);

/** With a name that is not known, or bytes that do not fit it, the result is that of `decodeText`. */
export function decodeAs(encoding: Bytes, bytes: Bytes): string {
  const text = decoderFor(encoding)(bytes);
  // A decoded character must not pass for an escaped byte.
  return text === undefined ? decodeText(bytes) : /[\uef80-\uefff]/.test(text) ? decodeText(utf8Bytes(text)) : text;
}

function decoderFor(encoding: Bytes): Decoder {
  const name = usualName(lowerCase(encoding));
  switch (name) {
    case 'utf8':
    case 'ascii':
      return () => undefined;
    case 'iso88591':
      return (bytes) => bytes;
    case 'shiftjis':
      return withStandardSigns(either(library(name), runtime('shift_jis')));
    case 'cp932':
      return either(library(name), runtime('shift_jis'));
    case 'eucjp':
      return withStandardSigns(either(library(name), runtime('euc-jp')));
    case 'eucjpms':
      return either(library('eucjp'), runtime('euc-jp'));
    case 'iso2022jp':
      return withStandardSigns(runtime('iso-2022-jp'));
    case 'iso2022kr':
      return shifted('\x1b$)C', library('euckr'));
    case 'iso2022cn':
      return shifted('\x1b$)A', library('gb2312'));
    case 'big5':
    case 'gb18030':
    case 'macintosh':
      // Node's tables for these are nearer to iconv's.
      return either(runtime(name), library(name));
    case 'cp1258':
    case 'tcvn':
      // Vietnamese stores tone marks apart from their letters, and iconv joins them.
      return (bytes) => library(name)(bytes)?.normalize('NFC');
    default:
      return NOT_FOR_THE_LIBRARY.test(name) || !iconv().encodingExists(name) ? runtime(encoding) : library(name);
  }
}

function library(name: string): Decoder {
  return (bytes) => {
    const text = iconv().decode(toBuffer(bytes), name);
    return text.includes('\ufffd') ? undefined : text;
  };
}

/** Uses the runtime's `TextDecoder`. The result is undefined for bad bytes, and if the runtime lacks the encoding. */
function runtime(label: string): Decoder {
  return (bytes) => {
    try {
      // Streaming, because Node 20 otherwise takes windows-1252 for Latin-1.
      const decoder = new TextDecoder(label, { fatal: true });
      return decoder.decode(toBuffer(bytes), { stream: true }) + decoder.decode();
    } catch {
      return undefined;
    }
  };
}

function either(first: Decoder, second: Decoder): Decoder {
  return (bytes) => first(bytes) ?? second(bytes);
}

function withStandardSigns(decode: Decoder): Decoder {
  return (bytes) => decode(bytes)?.replace(/[\uff5e\u2225\uff0d\uffe0-\uffe2]/g, (sign) => STANDARD_JIS_SIGNS[sign]);
}

/** A seven-bit form of EUC: an escape announces the character set, and shifts stand for the high bits. */
function shifted(announcement: Bytes, decodeEuc: Decoder): Decoder {
  const raise = (byte: Bytes): Bytes => String.fromCharCode(byte.charCodeAt(0) | 0x80);
  return (bytes) => {
    const text = bytes.replaceAll(announcement, '');
    if (/[\x1b\x80-\xff]/.test(text)) return undefined;
    return decodeEuc(text.replace(/\x0e([^\x0f]*)\x0f?/g, (_, run: Bytes) => run.replace(/[!-~]/g, raise)));
  };
}
