// What the field and the filters about landed work share within a query.
import { once } from '../base/once';
import { Contents } from '../changes/contents';
import { Landings } from '../changes/landings';
import type { Commit } from '../history/ancestry';
import type { Walks } from '../history/walks/walks';
import { MergeAttributes } from '../repository/merge-attributes';
import type { Scope } from './scope';

export function contentsIn(scope: Scope): Contents {
  const { repository } = scope;
  return scope.memoize('contents', () => {
    const attributes = once(() => new MergeAttributes(repository));
    return new Contents(repository.host, repository.objects, (path) => attributes().mergesByLines(path));
  });
}

export function landingsIn(scope: Scope, walks: Walks, tip: Commit): Landings {
  const byTip = scope.memoize('landings', () => new WeakMap<Walks, Map<Commit, Landings>>());
  const known = byTip.get(walks) ?? new Map<Commit, Landings>();
  const landings = known.get(tip) ?? new Landings(walks, contentsIn(scope), tip);
  byTip.set(walks, known.set(tip, landings));
  return landings;
}
