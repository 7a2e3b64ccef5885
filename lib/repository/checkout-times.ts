// %(checkoutdate): when this worktree last had each branch checked out, worked out from the reflog of HEAD.
import { secondsToZone } from '../../format/dates/calendar';
import type { Timestamp } from '../../format/dates/timestamp';
import { afterPrefix, type Bytes } from '../base/bytes';
import { type ObjectId, sameId } from '../base/object-id';
import { once } from '../base/once';
import type { ReflogEntry } from '../refs/ref';
import type { RefStore } from '../refs/ref-store';
import type { Repository } from './repository';
import { sinceCopied } from './revisions/reflog';

/** More switches than this in one second count as simultaneous. */
const TURNS_PER_SECOND = 2 ** 16;

export interface CheckoutTime extends Timestamp {
  /** The seconds, and a fraction that orders the switches within one second. */
  rank: number;
}

/** A moment at which HEAD came to a branch or left it. */
interface Visit {
  /** Without `refs/heads/`. */
  branch: Bytes;
  tip: ObjectId;
  seconds: number;
  zone: number;
}

/** The reflog of each local branch, newest entry first. */
type BranchLogs = [branch: Bytes, entries: ReflogEntry[]][];

/** By the branch's full name. For the current branch the time is now. */
export function checkoutTimes({ refs, clock, layout }: Repository): Map<Bytes, CheckoutTime> {
  const branchLogs = once(() => readBranchLogs(refs));
  const visits = findVisits((refs.reflog('HEAD') ?? []).toReversed(), branchLogs);
  if (visits.length > 0) followRenames(visits, branchLogs(), refs);

  const times = new Map<Bytes, CheckoutTime>();
  let [latest, previous, turn] = [-Infinity, 0, 0];
  const note = (branch: Bytes, seconds: number, zone: number): void => {
    turn = seconds === previous ? Math.min(turn + 1, TURNS_PER_SECOND - 2) : 0;
    [previous, latest] = [seconds, Math.max(latest, seconds)];
    times.set(`refs/heads/${branch}`, { seconds, zone, exact: undefined, rank: seconds + turn / TURNS_PER_SECOND });
  };
  for (const { branch, seconds, zone } of visits) note(branch, seconds, zone);

  const current = layout.isBare ? undefined : refs.currentBranch();
  // The log's clock may have run ahead of this machine's.
  const now = Math.max(clock.now, latest);
  if (current !== undefined) note(current, now, secondsToZone(clock.zone.ruleAt(now).offset));
  return times;
}

function readBranchLogs(refs: RefStore): BranchLogs {
  const names = Array.from(refs.under('refs/heads/'), ({ name }) => name);
  return names.map((name) => [afterPrefix(name, 'refs/heads/') ?? name, sinceCopied(refs.reflog(name) ?? [])]);
}

/** `headLog` and the result both have the oldest first. */
function findVisits(headLog: ReflogEntry[], branchLogs: () => BranchLogs): Visit[] {
  const visits: Visit[] = [];
  // `git rebase main other` does not log which branch it leaves, so the branch that HEAD is on has to be tracked.
  // It is empty while HEAD is detached, and undefined until the first move.
  let current: Bytes | undefined;
  for (const [i, { message, oldId, newId, seconds, zone }] of headLog.entries()) {
    const move = moveIn(message);
    if (!move) continue;
    const from = move.from ?? current ?? (i > 0 ? branchThatLogged(headLog[i - 1], branchLogs()) : undefined);
    if (from) visits.push({ branch: from, tip: oldId, seconds, zone });
    if (move.to) visits.push({ branch: move.to, tip: newId, seconds, zone });
    current = move.to;
  }
  return visits;
}

/** The branches that an entry of HEAD's log moves between. An empty name is no branch; `from` is absent if not told. */
function moveIn(message: Bytes): { from?: Bytes; to: Bytes } | undefined {
  const switched = /^checkout: moving from ([^ ]+) to ([^ ]+)/.exec(message);
  if (switched) return { from: switched[1], to: switched[2] };
  const arrived =
    /^[^:]*\((?:finish|abort)\): returning to refs\/heads\/([^ ]+)/.exec(message) ??
    /^Branch: renamed [^ ]+ to refs\/heads\/([^ ]+)/.exec(message);
  if (arrived) return { from: '', to: arrived[1] };
  if (/^[^:]*\(start\): checkout /.test(message)) return { to: '' };
  // A rebase that finds nothing to do only switches to the branch.
  const upToDate = /^rebase: checkout ([^ ]+)$/.exec(message);
  return upToDate ? { to: upToDate[1] } : undefined;
}

/** A commit, pull or clone writes the same entry to the log of HEAD and to the log of the branch that HEAD is on. */
function branchThatLogged({ message, newId, seconds }: ReflogEntry, branchLogs: BranchLogs): Bytes | undefined {
  const isSame = (entry: ReflogEntry): boolean =>
    entry.seconds === seconds && entry.message === message && sameId(entry.newId, newId);
  return branchLogs.find(([, entries]) => entries.some(isSame))?.[0];
}

/** Gives each visit the name that its branch has today. Only the branch's own log tells of every rename. */
function followRenames(visits: Visit[], branchLogs: BranchLogs, refs: RefStore): void {
  const renames = branchLogs.flatMap(([, entries]) =>
    entries.toReversed().flatMap(({ message, seconds, newId }) => {
      const names = /^Branch: renamed refs\/heads\/([^ ]+) to refs\/heads\/([^ ]+)/.exec(message);
      return names && names[1] !== names[2] ? { from: names[1], to: names[2], seconds, tip: newId } : [];
    }),
  );
  for (const { from, to, seconds, tip } of renames.sort((a, b) => a.seconds - b.seconds)) {
    const isNameReused = refs.resolve(`refs/heads/${from}`).id !== undefined;
    for (const visit of visits) {
      // The same tip shows that it is the same branch, even if the clock was set back before the rename.
      const isSameBranch = visit.seconds <= seconds || (!isNameReused && sameId(visit.tip, tip));
      if (visit.branch === from && isSameBranch) visit.branch = to;
      // Before the rename, the new name belonged to some other branch.
      else if (visit.branch === to && visit.seconds < seconds) visit.branch = '';
    }
  }
}
