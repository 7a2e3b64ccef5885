import { counterpartOf } from '../../fields/tracking-fields';
import type { Filter } from '../selection';

export const GONE: Filter = {
  name: 'gone',
  help: 'Only branches whose upstream branch was deleted.',
  reads: 'config',
  compile:
    (_, { scope }) =>
    (row) => {
      const upstream = counterpartOf(row, 'upstream', scope);
      return upstream !== undefined && !scope.repository.refs.resolve(upstream).id;
    },
};
