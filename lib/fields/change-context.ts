// What lib/changes needs of a query: the repository's objects and settings, the kept facts, and a way to show progress.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import { type Context, type Facts, openContext } from '../changes';
import { FactStore } from '../facts/fact-store';
import { keptFacts } from '../facts/kept-facts';
import type { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { isBranch } from '../refs/ref-name';
import { changeSettingsOf } from '../repository/change-settings';
import type { Repository } from '../repository/repository';
import { explainerIn } from './change-doubts';
import { claimedRevertsIn } from './claimed-reverts';
import type { Scope } from './scope';

/** Counting all the refs takes a listing of its own, so quick work goes without a total. */
const MS_BEFORE_TOTAL = 500;

export function contextIn(scope: Scope, walks: Walks): Context {
  const { repository } = scope;
  return scope.share(walks, 'changes', () =>
    openContext(repository.objects, progressIn(scope), {
      commits: walks.commits,
      generations: walks.generations,
      settings: repository.derive(factStoreOf)?.settings ?? repository.derive(changeSettingsOf),
      isShallow: repository.grafts.isShallow,
      revertedBy: claimedRevertsIn(repository, walks, () => contextIn(scope, walks).trees),
      explain: explainerIn(scope, walks),
    }),
  );
}

export function factsIn(scope: Scope, walks: Walks, bases: MergeBases): Facts {
  const store = scope.repository.derive(factStoreOf);
  const kept = store && keptFacts(store, contextIn(scope, walks), bases);
  const progress = progressIn(scope);
  return (branch, topic, find) => {
    progress();
    return kept ? kept(branch, topic, find) : find();
  };
}

/** Where history is rewritten, the ids of two commits do not settle what lies between them. */
function factStoreOf(repository: Repository): FactStore | undefined {
  const directory = repository.history.isRewritten ? undefined : repository.cacheDirectory();
  const store = directory && new FactStore(directory, repository.layout.commonDir, changeSettingsOf(repository));
  if (store) repository.savedOnClose.push(store);
  return store;
}

const progressIn = (scope: Scope): (() => void) => scope.memoize('progress', () => progressByRow(scope));

function progressByRow({ repository, plan }: Scope): () => void {
  const [started, names, total] = [Date.now(), new Set<Bytes>(), once(() => plan.selector.countNames())];
  return () => {
    const { name } = plan.row.ref;
    const task = isBranch(name) ? 'Judging branches' : 'Judging refs';
    repository.host.progress(task, names.add(name).size, Date.now() - started > MS_BEFORE_TOTAL ? total() : undefined);
  };
}
