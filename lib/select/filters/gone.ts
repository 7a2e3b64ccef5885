import { isUpstreamGone } from '../../fields/tracking-fields';
import type { Filter } from '../selection';

export const GONE: Filter = {
  name: 'gone',
  help: 'Only branches whose upstream branch was deleted.',
  reads: 'config',
  compile:
    (_, { scope }) =>
    (row) =>
      isUpstreamGone(row, scope),
};
