// The searches that the fields and filters about landed work and picked changes share within a query.
import { once } from '../base/once';
import { Comparisons } from '../changes/comparisons';
import { type Contents, openContents } from '../changes/contents';
import { Landings } from '../changes/landings';
import { PickedChange } from '../changes/picked-change';
import type { Commit } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { MergeAttributes } from '../repository/merge-attributes';
import { claimsToBePickOf } from './backports';
import type { Scope } from './scope';

export function mergeBasesIn(scope: Scope, walks: Walks, tip: Commit): MergeBases {
  return shared(scope, walks, `merge bases ${tip}`, () => new MergeBases(walks, tip));
}

export function landingsIn(scope: Scope, walks: Walks, tip: Commit): Landings {
  return shared(
    scope,
    walks,
    `landings ${tip}`,
    () => new Landings(walks, contentsIn(scope), mergeBasesIn(scope, walks, tip)),
  );
}

export function comparisonsIn(scope: Scope, walks: Walks, base: Commit): Comparisons {
  return shared(
    scope,
    walks,
    `comparisons ${base}`,
    () => new Comparisons(walks, contentsIn(scope), mergeBasesIn(scope, walks, base)),
  );
}

export function pickedChangeIn(scope: Scope, walks: Walks, original: Commit): PickedChange {
  return shared(scope, walks, `change ${original}`, () => {
    const claimsToBePick = claimsToBePickOf(scope.repository.objects, walks.commits, original);
    return new PickedChange(walks, contentsIn(scope), original, claimsToBePick, scope.ignoredPaths);
  });
}

function contentsIn(scope: Scope): Contents {
  const { repository } = scope;
  return scope.memoize('contents', () => {
    const { host, objects, grafts } = repository;
    const attributes = once(() => new MergeAttributes(repository));
    return openContents({
      host,
      objects,
      isShallow: grafts.isShallow,
      mergeStyleOf: (path) => attributes().styleOf(path),
    });
  });
}

/** A search holds commits by their numbers, which are valid for only one `Walks`. */
export function shared<Search>(scope: Scope, walks: Walks, key: string, make: () => Search): Search {
  const byWalks = scope.memoize(key, () => new WeakMap<Walks, Search>());
  const search = byWalks.get(walks) ?? make();
  byWalks.set(walks, search);
  return search;
}
