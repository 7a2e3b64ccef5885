import type { Bytes } from '../base/bytes';
import { compilePatterns } from '../refs/name-patterns';
import type { Selection } from './selection';

/** Tests a ref's full name. In every view but `refs`, the patterns are matched against its short name. */
export function nameMatcher({ view, ignoreCase }: Selection, patterns: Bytes[]): (name: Bytes) => boolean {
  const matches = compilePatterns(patterns, { pathname: view === 'refs', ignoreCase });
  return view === 'refs' ? matches : (name) => matches(name.slice(name.indexOf('/', 'refs/'.length) + 1));
}
