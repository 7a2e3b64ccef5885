// The `release:` order of the first edition of cursors. Never change this file.
//
// That order put `rc13` before `rc9`, for example. A listing that began in it has to finish in it, or some refs would
// be shown twice and others never. Everything else uses release.ts.
import { type Bytes, lowerCase } from '../base/bytes';
import { once } from '../base/once';

const LONGEST_VERSION = 255;

/** What may come next in a key, lowest first. A number or a word begins a prerelease, or continues any suffix. */
const [DEVELOPMENT, END, NUMBER, WORD, FINAL, POST, PART] = ['\x01', '\x02', '\x03', '\x04', '\x05', '\x06', '\x07'];

const AFTER_DELIMITER = '(?<=^|[-_])';
const AFTER_WORD = '(?<=(?:^|[-_])[a-z]+\\.?)';
const EPOCH = '(?:(?<epoch>\\d+)!)?';
const BUILD = '(?:\\+[\\w.+-]+)?$';
const SUFFIX = `(?<suffix>(?:[a-z]|[-_.~][a-z\\d])[\\w.~-]*)?${BUILD}`;
const KNOWN_SUFFIX = `(?<suffix>(?:[-_.~]?(?:a|b|c|alpha|beta|rc|pre|preview|dev|post|rev|r)(?:[-_.]?\\d+)?)*)${BUILD}`;
const SEMVER_NUMBER = '(?:0|[1-9]\\d*)';
const SEMVER_IDENTIFIER = '(?!0\\d+(?:[.+]|$))[a-z\\d-]+';

/**
 * A name can often be read in several ways, as `s3-1.2` can. The first of these that fits wins, as far left as it can.
 */
const spellings = once(() =>
  [
    `${AFTER_DELIMITER}v?(?<parts>${SEMVER_NUMBER}(?:\\.${SEMVER_NUMBER}){2})(?:-(?<identifiers>${SEMVER_IDENTIFIER}(?:\\.${SEMVER_IDENTIFIER})*))?${BUILD}`,
    `${AFTER_DELIMITER}v${EPOCH}(?<parts>\\d+(?:\\.\\d+)+(?:[._]\\d+)*)${SUFFIX}`,
    `${AFTER_DELIMITER}${EPOCH}(?<parts>\\d+\\.\\d+(?:[._]\\d+)*)${SUFFIX}`,
    `${AFTER_WORD}(?<parts>\\d+\\.\\d+(?:[._]\\d+)*)${SUFFIX}`,
    `(?<=(?:^|[-_])v|-|[a-z]_)(?<parts>\\d+(?:[._]\\d+)+)${SUFFIX}`,
    `(?:^|${AFTER_WORD})(?<parts>\\d+(?:[._]\\d+)+)${SUFFIX}`,
    `${AFTER_DELIMITER}v?(?<parts>\\d{4}-\\d\\d-\\d\\d)${SUFFIX}`,
    `(?:^|${AFTER_DELIMITER}|${AFTER_WORD})${EPOCH}(?<parts>\\d+)${KNOWN_SUFFIX}`,
  ].map((source) => new RegExp(source, 'i')),
);

const MEANINGS = new Map<Bytes, Bytes>([
  ...['dev', 'snapshot', 'nightly'].map((word) => [word, DEVELOPMENT] as const),
  ...['post', 'rev', 'r', 'p', 'patch'].map((word) => [word, POST] as const),
  ...Object.entries({ a: 'alpha', b: 'beta', c: 'rc' }).map(([letter, word]) => [letter, wordKey(word)] as const),
]);

export function firstEditionKey(name: Bytes): Bytes {
  const last = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('@')) + 1).slice(-LONGEST_VERSION);
  for (const spelling of /\d/.test(last) ? spellings() : []) {
    const groups: Partial<Record<string, Bytes>> | undefined = spelling.exec(last)?.groups;
    if (!groups) continue;
    const { epoch = '0', parts = '', identifiers, suffix = '' } = groups;
    const numbers = [epoch, ...parts.replace(/([-._]0+)+$/, '').split(/[-._]/)];
    // A prefix can name the stage, as in curl's rc-8_22_0-1.
    const leadingStage = /^(alpha|beta|rc)(?=[-_]v?\d)/i.exec(last)?.[0] ?? '';
    const stage =
      identifiers === undefined || leadingStage
        ? suffixKey(leadingStage + (identifiers ?? suffix))
        : semverPrereleaseKey(identifiers);
    return numbers.map((digits) => PART + numberKey(digits)).join('') + stage;
  }
  return `\0${name}`;
}

function numberKey(digits: Bytes): Bytes {
  const significant = digits.replace(/^0+/, '');
  return String.fromCharCode(significant.length) + significant;
}

function wordKey(word: Bytes): Bytes {
  return `${WORD}${word}\0`;
}

const identifierKey = (identifier: Bytes): Bytes =>
  /^\d+$/.test(identifier) ? NUMBER + numberKey(identifier) : wordKey(identifier);

const semverPrereleaseKey = (identifiers: Bytes): Bytes => identifiers.split('.').map(identifierKey).join('') + END;

function suffixKey(written: Bytes): Bytes {
  const suffix = lowerCase(written);
  if (/^([-_.]?(final|release|ga))?$/.test(suffix)) return FINAL;
  // A lone letter is a patch, as in OpenSSL's 1.1.1w and Git's 0.99.9a.
  if (/^[a-z]$/.test(suffix)) return POST + wordKey(suffix) + END;
  const tokens = suffix
    .replace(/^pre(view)?/, 'rc') // PEP 440's; RubyGems' `.pre` is a word like any other
    .replace(/(^|\d)-(?=\d)/, '$1post')
    .replace(/[a-z](?![a-z]|[-_.]?\d)/g, '$&0') // rc is rc0
    .match(/\d+|[a-z]+/g);
  return (tokens ?? []).map((token) => MEANINGS.get(token) ?? identifierKey(token)).join('') + END;
}
