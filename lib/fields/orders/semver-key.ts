import type { Bytes } from '../../base/bytes';

const SEMVER =
  /(?:^|[/@])[vV]?(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*))?(?:\+[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*)?$/;
const LONGEST_VERSION = 255;

/** A longer number is a greater one. */
const numberKey = (digits: Bytes): Bytes => String.fromCharCode(digits.length) + digits;

/**
 * Bytes that sort in the order of SemVer 2.0 precedence. The version is what follows the last `/` or `@`, with an
 * optional `v`. Undefined for anything else.
 */
export function semverKey(text: Bytes): Bytes | undefined {
  const match = SEMVER.exec(text.length > LONGEST_VERSION ? ` ${text.slice(-LONGEST_VERSION)}` : text);
  const prerelease = match?.[4]?.split('.');
  if (!match || prerelease?.some((identifier) => /^0\d+$/.test(identifier))) return undefined;
  const identifiers = prerelease?.map((identifier) =>
    /^\d+$/.test(identifier) ? `\x01${numberKey(identifier)}` : `\x02${identifier}\0`,
  );
  return `1${match.slice(1, 4).map(numberKey).join('')}${identifiers?.join('') ?? '\x03'}`;
}
