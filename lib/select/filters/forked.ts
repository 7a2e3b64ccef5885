import type { Bytes } from '../../base/bytes';
import { fatal } from '../../base/failures';
import { compileGlob, type Matcher } from '../../base/wildmatch';
import type { Scope } from '../../fields/scope';
import { counterpartOf } from '../../fields/tracking-fields';
import { expandName } from '../../repository/name-rules';
import type { Repository } from '../../repository/repository';
import { substituteBranch } from '../../repository/revisions/names';
import type { RowTest } from './history';

/** `branch --forked`: the branch's upstream is one of the named branches, or its short name matches a glob. */
export function forksFrom(upstreams: Bytes[], scope: Scope): RowTest {
  const matchers = upstreams.map((upstream) => upstreamMatcher(upstream, scope.repository));
  return (row) => {
    const upstream = counterpartOf(row, 'upstream', scope);
    return upstream !== undefined && matchers.some((matches) => matches(upstream));
  };
}

const BRANCH_PREFIX = /^refs\/(heads|remotes)\//;

function upstreamMatcher(given: Bytes, repository: Repository): Matcher {
  if (/[*?[]/.test(given)) {
    const glob = compileGlob(given, { pathname: true });
    return (upstream) => glob(upstream.replace(BRANCH_PREFIX, ''));
  }
  const name = substituteBranch(repository, given);
  const refs = name === undefined ? [] : expandName(repository, name);
  if (refs.length !== 1 || !BRANCH_PREFIX.test(refs[0].target))
    throw fatal('BAD_REVISION', `'${given}' is not a valid branch or pattern`);
  return (upstream) => upstream === refs[0].target;
}
