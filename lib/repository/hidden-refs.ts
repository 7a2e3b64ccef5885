import type { Bytes } from '../base/bytes';
import { type NameRange, subtract, subtree, union, withPrefix } from '../refs/name-range';
import { asString, type Config } from '../setup/config';

export const HIDING_SECTIONS = ['fetch', 'receive', 'uploadpack'] as const;
export type HidingSection = (typeof HIDING_SECTIONS)[number];

/** The full names that `hideRefs` leaves visible, as ranges, so that a cursor can seek past the rest. */
export function visibleRanges(config: Config, section: HidingSection, namespace: Bytes): NameRange[] {
  let visible = [withPrefix('')];
  for (const entry of config.all('transfer.hiderefs', `${section}.hiderefs`)) {
    const [, reveals, isFullName, name] = /^(!?)(\^?)([^]*?)\/*$/.exec(asString(entry)) ?? [];
    const ranges = name ? subtree(isFullName ? name : namespace + name) : [];
    visible = reveals ? union([...visible, ...ranges]) : subtract(visible, ranges);
  }
  return visible;
}
