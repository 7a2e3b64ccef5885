import type { Bytes } from '../../base/bytes';
import { nameMatcher } from '../name-matcher';
import type { Filter } from '../selection';

export const EXCLUDE: Filter<Bytes> = {
  name: 'exclude',
  help: 'Leave out refs that match the pattern. May be repeated.',
  argument: { placeholder: '<pattern>' },
  reads: 'name',
  isRepeatable: true,
  compile(patterns, { selection }) {
    const matches = nameMatcher(selection, patterns);
    return ({ ref }) => !matches(ref.name);
  },
};
