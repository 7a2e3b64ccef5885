// What exists only in this clone.
import { afterPrefix, type Bytes } from '../base/bytes';
import type { ObjectId } from '../base/object-id';
import { once } from '../base/once';
import { NO_COMMIT } from '../history/ancestry';
import { DivergenceCounter } from '../history/walks/divergence';
import { mergedIntoAny } from '../history/walks/merged';
import { unsharedCounter } from '../history/walks/unshared';
import { peel } from '../objects/tag';
import { kindOfRef, REF_KINDS } from '../repository/local-work';
import type { Repository } from '../repository/repository';
import { type Field, type FieldFamily, numberField, refuseArgument } from './field';
import type { Row } from './row';
import type { Scope } from './scope';
import { isUpstreamGone } from './tracking-fields';

export const PUSH_FIELDS: FieldFamily = {
  unpushed: {
    help: 'How many of the commits are on no remote-tracking branch. Not in Git.',
    type: 'number',
    loads: 'ref',
    compile(atom, scope) {
      refuseArgument(atom);
      return numberField(unpushedIn(scope));
    },
  },
  pushstate: {
    help: 'How a local branch stands against its copy on a remote: pushed, 2 to push, 2 to pull, diverged, gone or no remote. Not in Git.',
    loads: 'ref',
    compile(atom, scope) {
      refuseArgument(atom);
      return compilePushState(scope);
    },
  },
  kind: {
    help: `What the ref is: ${REF_KINDS.join(', ')}. A worktree is a detached HEAD. Not in Git.`,
    words: REF_KINDS,
    loads: 'ref',
    compile(atom) {
      refuseArgument(atom);
      return { text: ({ ref }) => kindOfRef(ref.name) };
    },
  },
};

/** Undefined for a ref that leads to no commit. */
export function unpushedIn(scope: Scope): (row: Row) => number | undefined {
  const { repository } = scope;
  scope.hasOwnHistoryField = true;
  return scope.memoize('unpushed', () => {
    const remoteIds = once(() => Array.from(repository.refs.under('refs/remotes/'), ({ id }) => id.slice()));
    return scope.question((walks) => {
      const { commits } = walks;
      const tips = new Set(
        remoteIds().map((id) => {
          const direct = commits.commitOf(id);
          return direct === NO_COMMIT ? commits.commitOf(peel(repository.objects, id) ?? id) : direct;
        }),
      );
      tips.delete(NO_COMMIT);
      const count = unsharedCounter(commits, mergedIntoAny(walks, [...tips]));
      return (row: Row) => {
        const commit = row.commitIn(commits);
        return commit === NO_COMMIT ? undefined : count(commit);
      };
    });
  });
}

/** Where a push would go, or else a remote's branch of the same name, which a push without `-u` leaves. */
function remoteCopyOf(branch: Bytes, { remotes, refs }: Repository): ObjectId | undefined {
  const names = [
    remotes.push.counterpart(branch).ref,
    ...remotes.names.map((name) => `refs/remotes/${name}/${branch}`),
  ];
  return names.map((name) => (name?.startsWith('refs/remotes/') ? refs.resolve(name).id : undefined)).find(Boolean);
}

function compilePushState(scope: Scope): Field {
  const unpushedOf = unpushedIn(scope);
  const compare = scope.question((walks) => {
    const counter = new DivergenceCounter(walks);
    return ([row, copy]: [Row, ObjectId]) => {
      const [ours, theirs] = [row.commitIn(walks.commits), walks.commits.commitOf(copy)];
      return ours === NO_COMMIT || theirs === NO_COMMIT ? undefined : counter.count(ours, theirs);
    };
  });
  return {
    text(row) {
      const branch = afterPrefix(row.ref.name, 'refs/heads/');
      if (branch === undefined) return undefined;
      const copy = remoteCopyOf(branch, scope.repository);
      const counts = copy && compare([row, copy]);
      if (!counts) return isUpstreamGone(row, scope) ? 'gone' : unpushedOf(row) === 0 ? 'pushed' : 'no remote';
      if (counts.behind > 0) return counts.ahead > 0 ? 'diverged' : `${counts.behind} to pull`;
      if (counts.ahead === 0) return 'pushed';
      // After a merge from main, the branch is ahead by all of main's commits too, which the remote has already.
      const unpushed = unpushedOf(row) ?? 0;
      return `${unpushed || counts.ahead} to push`;
    },
  };
}
