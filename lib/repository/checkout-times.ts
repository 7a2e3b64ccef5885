import { secondsToZone } from '../../format/dates/calendar';
import type { Timestamp } from '../../format/dates/timestamp';
import type { Bytes } from '../base/bytes';
import type { Repository } from './repository';

/** More switches than this in one second count as simultaneous. */
const TURNS_PER_SECOND = 2 ** 16;

export interface CheckoutTime extends Timestamp {
  /** The seconds, and a fraction that orders the switches within one second. */
  rank: number;
}

/** When this worktree last had each branch checked out, by its full name. For the current branch that is now. */
export function checkoutTimes({ refs, clock, layout }: Repository): Map<Bytes, CheckoutTime> {
  const times = new Map<Bytes, CheckoutTime>();
  let [latest, previous, turn] = [-Infinity, 0, 0];
  const note = (branch: Bytes, seconds: number, zone: number): void => {
    turn = seconds === previous ? Math.min(turn + 1, TURNS_PER_SECOND - 2) : 0;
    [previous, latest] = [seconds, Math.max(latest, seconds)];
    times.set(`refs/heads/${branch}`, { seconds, zone, exact: undefined, rank: seconds + turn / TURNS_PER_SECOND });
  };
  for (const { message, seconds, zone } of (refs.reflog('HEAD') ?? []).toReversed())
    for (const branch of branchesIn(message)) note(branch, seconds, zone);

  const current = layout.isBare ? undefined : refs.currentBranch();
  // The log's clock may have run ahead of this one.
  const now = Math.max(clock.now, latest);
  if (current !== undefined) note(current, now, secondsToZone(clock.zone.ruleAt(now).offset));
  return times;
}

/** The branches that an entry of HEAD's log shows to have been checked out at its time, in order. */
function branchesIn(message: Bytes): Bytes[] {
  const match =
    /^checkout: moving from (\S+) to (\S+)/.exec(message) ??
    /^[^:]*\((?:finish|abort)\): returning to refs\/heads\/(\S+)/.exec(message) ??
    /^Branch: renamed \S+ to refs\/heads\/(\S+)/.exec(message);
  return match?.slice(1) ?? [];
}
