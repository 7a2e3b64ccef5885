// The `encoding` header of a commit or tag, which holds any name that iconv knows.
import type Iconv from 'iconv-lite';
import { type Bytes, lowerCase, toBuffer, trim } from '../base/bytes';

const UTF8 = /^utf-?8$/i;
const LATIN1 = /^(iso[-_]?8859-?1|latin-?1)$/i;
/** A commit whose headers are ASCII cannot be in one of these, and iconv-lite's codecs for binary data are not iconv's. */
const NOT_BASED_ON_ASCII = /^(utf-?(7|16|32)|ucs-?[24]|unicode|base64|hex|binary)/i;
/** ISO 2022 is all ASCII, and switches between its character sets with escapes. */
const NOT_PLAIN_IN_EVERY_ENCODING = /[^\0-\x1a\x1c-\x7f]/;
const REPLACEMENT_CHARACTER = '\ufffd';

/** iconv's spellings that neither decoder knows, without their punctuation. */
const ALIASES: [RegExp, string][] = [
  [/^(ujis|eucjp(ms|open|win))$/, 'euc-jp'],
  [/^(sjis(open|win)|ibm9(32|43)|cp943|shiftjisx0213)$/, 'shift_jis'],
  [/^(cs)?iso2022jp[23]?$/, 'iso-2022-jp'],
  [/^(uhc|mscp949)$/, 'cp949'],
  [/^(gb13000|ms936)$/, 'gbk'],
  [/^bigfive$/, 'big5'],
  [/^(?:iso)?8859(\d+)$/, 'iso-8859-$1'],
  [/^(?:cs)?ibm(\d+)$/, 'cp$1'],
];

/** Undefined for UTF-8, for a name that is unknown, and for bytes that do not fit the encoding. */
export function decodeFrom(header: Bytes, bytes: Bytes): string | undefined {
  const name = trim(header.split('//')[0]);
  if (UTF8.test(name) || NOT_BASED_ON_ASCII.test(name)) return undefined;
  if (LATIN1.test(name) || !NOT_PLAIN_IN_EVERY_ENCODING.test(bytes)) return bytes;
  const plain = lowerCase(name).replace(/[^a-z\d]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(plain));
  const encoding = alias ? plain.replace(...alias) : name;
  const iconv = require('iconv-lite') as typeof Iconv;
  if (!iconv.encodingExists(encoding)) return decodeByRuntime(encoding, bytes);
  const text = iconv.decode(toBuffer(bytes), encoding);
  return text.includes(REPLACEMENT_CHARACTER) ? undefined : text;
}

/** iconv-lite lacks ISO-2022-JP. */
function decodeByRuntime(encoding: string, bytes: Bytes): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(toBuffer(bytes));
  } catch {
    return undefined;
  }
}
