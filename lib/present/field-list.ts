// The fields of structured output and of the library's records.
import { type AtomName, parseAtomName } from '../../format/template-parser';
import type { Column } from '../../format/writers/column';
import { type Bytes, decodeText } from '../base/bytes';
import { fatal } from '../base/failures';
import { LAYOUT_FIELDS } from '../fields/layout-fields';
import { definitionOf } from '../fields/table';
import type { Selection } from '../select/selection';

export const DEFAULT_FIELDS = ['refname', 'objectname', 'objecttype', 'creatordate', 'subject'];

/** The default fields, after those without which the records could not be told apart. */
export const withLeadingFields = (usual: Bytes[], { changedFrom }: Selection, isMany: boolean): Bytes[] => [
  ...(isMany ? ['repository'] : []),
  ...(changedFrom ? ['status'] : []),
  ...usual,
];

export interface NamedField extends Column {
  atom: AtomName;
}

/**
 * Reads values of --field, such as `subject` or `name=refname:short`. An `=` after a colon belongs to the atom, as in
 * `refname:lstrip=2`.
 */
export function parseFieldList(specifications: Bytes[]): NamedField[] {
  const keys = new Set<string>();
  return specifications.map((specification) => {
    const name = /^([^:=(]+)=/.exec(specification)?.[1];
    const written = name === undefined ? specification : specification.slice(name.length + 1);
    const atom = parseAtomName(/^%\(([^)]*)\)$/.exec(written)?.[1] ?? written);
    const key = decodeText(name ?? written);
    if (Object.hasOwn(LAYOUT_FIELDS, atom.name))
      throw fatal('BAD_FORMAT', `%(${atom.name}) has no value, and works only in --format`);
    if (keys.has(key)) throw fatal('BAD_OPTION', `two fields are named '${name ?? written}'`);
    keys.add(key);
    return { key, atom, role: definitionOf(atom).role };
  });
}
