import { lowerCase } from '../base/bytes';
import { parseBoolean } from '../base/numbers';
import { asBoolean, asInteger, asString, type Config, keyOf, rejectEntry } from '../setup/config';
import type { ConfigEntry } from '../setup/config-parser';

export const SHORTEST_ABBREVIATION = 4;

const PUSH_DEFAULTS = ['nothing', 'matching', 'simple', 'upstream', 'tracking', 'current'] as const;
const TYPE_HINTS = ['none', 'commit', 'committish', 'tree', 'treeish', 'blob'] as const;

/** What kind of object to prefer when a short id fits several. */
export type TypeHint = (typeof TYPE_HINTS)[number];

/** The config that is checked up front, because Git refuses to start when any of it is bad. */
export interface Settings {
  /** Undefined lets the number of objects decide. */
  abbreviation: number | undefined;
  warnsOfAmbiguity: boolean;
  typeHint: TypeHint;
  pushDefault: (typeof PUSH_DEFAULTS)[number];
  usesCommitGraph: boolean;
  usesMultiPackIndex: boolean;
  usesReplaceRefs: boolean;
}

export function readSettings(config: Config): Settings {
  const isOn = (key: string): boolean => config.get(key, asBoolean) ?? true;
  isOn('core.bare');
  return {
    abbreviation: config.get('core.abbrev', readAbbreviation),
    warnsOfAmbiguity: isOn('core.warnambiguousrefs'),
    typeHint: config.get('core.disambiguate', readTypeHint) ?? 'none',
    pushDefault: config.get('push.default', readPushDefault) ?? 'simple',
    usesCommitGraph: isOn('core.commitgraph'),
    usesMultiPackIndex: isOn('core.multipackindex'),
    usesReplaceRefs: isOn('core.usereplacerefs'),
  };
}

function readAbbreviation(entry: ConfigEntry): number | undefined {
  const text = asString(entry);
  if (lowerCase(text) === 'auto') return undefined;
  if (!/\d/.test(text) && parseBoolean(text) === false) return Infinity;
  const length = asInteger(entry);
  return length < SHORTEST_ABBREVIATION ? rejectEntry(entry, `abbrev length out of range: ${length}`) : length;
}

const readTypeHint = (entry: ConfigEntry): TypeHint =>
  TYPE_HINTS.find((hint) => hint === lowerCase(asString(entry))) ??
  rejectEntry(entry, `unknown hint type for '${keyOf(entry)}': ${asString(entry)}`);

const readPushDefault = (entry: ConfigEntry): Settings['pushDefault'] =>
  PUSH_DEFAULTS.find((mode) => mode === asString(entry)) ??
  rejectEntry(
    entry,
    `malformed value for push.default: ${asString(entry)}\nerror: must be one of nothing, matching, simple, upstream or current`,
  );
