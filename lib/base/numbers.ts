import { type Bytes, lowerCase } from './bytes';

export const INT_MAX = 2 ** 31 - 1;

/** A whole decimal number within a C `int`. */
export function parseInteger(text: Bytes): number | undefined {
  if (!/^[\t-\r ]*[+-]?\d+$/.test(text)) return undefined;
  const value = Number(text);
  return value >= -INT_MAX - 1 && value <= INT_MAX ? value : undefined;
}

/** A whole decimal number within a C `unsigned int`. */
export function parseUnsigned(text: Bytes): number | undefined {
  return /^[\t-\r ]*\+?\d+$/.test(text) && Number(text) < 2 ** 32 ? Number(text) : undefined;
}

/** A number as Git's options and config take it: decimal, octal or hex, with an optional k, m or g. */
export function parseScaledInteger(text: Bytes): number | undefined {
  const match = /^[\t-\r ]*([+-]?)(0x[\da-f]+|(0[0-7]*)|[1-9]\d*)([kmg]?)$/i.exec(text);
  if (!match) return undefined;
  const [, sign, digits, octal, unit] = match;
  const magnitude = octal ? parseInt(digits, 8) : Number(digits);
  const scale = unit ? 1024 ** ('kmg'.indexOf(lowerCase(unit)) + 1) : 1;
  return (sign === '-' ? 0 - magnitude : magnitude) * scale;
}

export function parseBoolean(text: Bytes): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) return true;
  if (/^(false|no|off|)$/i.test(text)) return false;
  const number = parseScaledInteger(text);
  return number === undefined || Math.abs(number) > INT_MAX ? undefined : number !== 0;
}

export const twoDigits = (value: number): Bytes => (value < 10 ? `0${value}` : `${value}`);
