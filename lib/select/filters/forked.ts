import type { Bytes } from '../../base/bytes';
import { fatal } from '../../base/failures';
import { compileGlob, type Matcher } from '../../base/wildmatch';
import { counterpartOf } from '../../fields/tracking-fields';
import { branchLabel, isBranch } from '../../refs/ref-name';
import { expandName } from '../../repository/name-rules';
import type { Repository } from '../../repository/repository';
import { substituteBranch } from '../../repository/revisions/names';
import type { Filter } from '../selection';

export const FORKED: Filter<Bytes, Matcher> = {
  name: 'forked',
  help: 'Only branches whose upstream is this branch or matches this glob.',
  argument: { placeholder: '<branch>' },
  reads: 'config',
  command: 'branch',
  isGits: true,
  isRepeatable: true,
  resolve: (upstream, { repository }) => upstreamMatcher(upstream, repository),
  compile:
    (matchers, { scope }) =>
    (row) => {
      const upstream = counterpartOf(row, 'upstream', scope);
      return upstream !== undefined && matchers.some((matches) => matches(upstream));
    },
};

function upstreamMatcher(given: Bytes, repository: Repository): Matcher {
  if (/[*?[]/.test(given)) {
    const glob = compileGlob(given, { pathname: true });
    return (upstream) => glob(branchLabel(upstream));
  }
  const name = substituteBranch(repository, given);
  const refs = name === undefined ? [] : expandName(repository, name);
  if (refs.length !== 1 || !isBranch(refs[0].target))
    throw fatal('BAD_REVISION', `'${given}' is not a valid branch or pattern`);
  return (upstream) => upstream === refs[0].target;
}
