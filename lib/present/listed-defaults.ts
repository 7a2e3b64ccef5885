// What is shown under --refs-from when no format or field is given. The usual defaults need objects.
import type { View } from '../select/view';
import { needsRepository } from '../setup/layout';
import type { Presentation } from './presentation';

export const LISTED_FIELDS = ['refname', 'objectname'];

export function withListedDefaults(presentation: Presentation, view: View): Presentation {
  const { output, fields, format, lines } = presentation;
  if (output) {
    const usual = output === 'table' || output === 'markdown' ? ['name=refname:short', 'id=objectname'] : LISTED_FIELDS;
    return { ...presentation, fields: fields.length > 0 ? fields : usual };
  }
  if (format !== undefined) return presentation;
  if (presentation.verbosity > 0 || lines) throw needsRepository(lines ? '-n' : '--verbose');
  return view === 'refs' ? { ...presentation, format: '%(objectname)\t%(refname)' } : presentation;
}
