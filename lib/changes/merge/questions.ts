// What can be asked of a merge. Each question stops at the first step that settles it.
import { compareBytes } from '../../base/bytes';
import { type Path, ROOT } from '../../base/tree-path';
import { type Answer, Doubt, settle } from '../diff/doubt';
import { CONFLICT } from './file-merge';
import type { Outcome, Step } from './tree-merge';

/** The first step whose outcome is sure to pass the test. Failing that, the first that may pass, with its doubt. */
export function findStep(steps: Iterable<Step>, test: (outcome: Outcome) => boolean): Answer<Step> | undefined {
  let found: Answer<Step> | undefined;
  for (const step of steps) {
    const { value, doubt } = settle((choose) => test(step.run(choose)));
    if (doubt) found ??= { value: step, doubt };
    else if (value) return { value: step };
  }
  return found;
}

/** The sorted paths that `pathsOf` picks from the likeliest outcomes, with a doubt if another outcome gives others. */
export function pathsIn(steps: Step[], pathsOf: (outcome: Outcome) => Path[]): Answer<Path[]> {
  let doubt: Doubt | undefined;
  for (const { run } of steps) doubt ??= settle((choose) => pathsOf(run(choose)).sort().join('\0')).doubt;
  return { value: [...new Set(steps.flatMap((step) => pathsOf(likeliestOf(step))))].sort(compareBytes), doubt };
}

export const likeliestOf = ({ run }: Step): Outcome => run(({ options }) => options[0]);

export function hasConflict(steps: Step[]): Answer<boolean | undefined> {
  const found = findStep(steps, (outcome) => [...outcome.values()].includes(CONFLICT));
  return found?.doubt ? { value: undefined, doubt: found.doubt } : { value: found !== undefined };
}

/** There is no list unless it is sure whether the merge is clean. So an empty list always means a clean merge. */
export function conflictsOf(steps: Step[]): Answer<Path[] | undefined> {
  const conflict = hasConflict(steps);
  if (!conflict.value) return { value: conflict.doubt ? undefined : [], doubt: conflict.doubt };
  const paths = pathsIn(steps, (all) => [...all.keys()].filter((path) => all.get(path) === CONFLICT && path !== ROOT));
  if (paths.value.length > 0) return paths;
  return { value: undefined, doubt: new Doubt('close-rename', 'new files conflict with the move of a directory') };
}
