// The exact definitions behind docs/landed.md, on top of Git's merges. Every commit is tried.
const { isSame } = require('./edits');

function ancestorsOf(tip) {
  const found = new Set([tip]);
  for (const { parents } of found) for (const parent of parents) found.add(parent);
  return [...found];
}

const contains = (tip, commit) => ancestorsOf(tip).includes(commit);

function mergeBasesOf(first, second) {
  const shared = ancestorsOf(first).filter((commit) => contains(second, commit));
  return shared.filter((commit) => !shared.some(({ parents }) => parents.includes(commit)));
}

/** Whether a commit descends from where a branch forked from a base. */
const descends = (commit, branch, base) => mergeBasesOf(branch, base).every((fork) => contains(commit, fork));

/**
 * The two ends of a change, for a second way to ask whether a commit has undone it: only a file that was added after the
 * change's own files were last complete can be a rename of one of them. So all other files are taken from that commit.
 */
function amidLaterFiles(commit, before, after, history) {
  const paths = Object.keys({ ...before.files, ...after.files });
  const changed = paths.filter((path) => !isSame(before.files[path], after.files[path]));
  const isComplete = ({ files }) => changed.every((path) => files[path] || !after.files[path]);
  let [earlier] = commit.parents;
  while (history.includes(earlier) && !isComplete(earlier)) [earlier] = earlier.parents;
  if (isComplete(commit) || !history.includes(earlier)) return [before, after];
  const isFree = (path) => !changed.some((other) => `${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`));
  const others = Object.entries(earlier.files).filter(([path]) => isFree(path));
  return [before, after].map(({ files }) => {
    const own = Object.entries(files).filter(([path]) => changed.includes(path));
    return { parents: [], files: Object.fromEntries([...others, ...own]) };
  });
}

function definitions(merge) {
  const holds = (ours, theirs, base, isPlain) => {
    const { isClean, tree } = merge(ours, theirs, base, isPlain);
    return isClean && tree === ours.tree;
  };

  function changesNothing(branch, base) {
    const [first, second] = mergeBasesOf(branch, base);
    return (second ? merge(first, second).tree : first.tree) === branch.tree;
  }

  const hasRestOf = (branch, candidate) =>
    ancestorsOf(branch)
      .filter((earlier) => earlier !== branch && !contains(candidate, earlier))
      .every((earlier) => holds(candidate, branch, earlier));

  function isSquashOf(branch, commit) {
    const [parent] = commit.parents;
    if (!parent || parent.tree === commit.tree || mergeBasesOf(parent, branch).length === 0) return false;
    const { isClean, tree } = merge(parent, branch);
    return isClean && tree === commit.tree;
  }

  /** The first commit of the base's first-parent line that contains the commit. */
  function arrivalOf(commit, base) {
    let arrival = base;
    while (arrival.parents.length > 0 && contains(arrival.parents[0], commit)) arrival = arrival.parents[0];
    return arrival;
  }

  /** Work on a side branch is lost if the main line's merge lacks it, unless the side had edited it, and the merge took that. */
  function isThrownAway(branch, commit, base) {
    const arrival = arrivalOf(commit, base);
    const [fork, secondFork] = mergeBasesOf(branch, base);
    const holdsWork = (each) => holds(each, branch, secondFork ? undefined : fork);
    if (arrival === commit || holdsWork(arrival)) return false;
    const [main, ...sides] = arrival.parents;
    const isIgnored = (side, path) =>
      isSame(arrival.files[path], main.files[path]) && !isSame(main.files[path], side.files[path]);
    const paths = Object.keys({ ...fork.files, ...branch.files }).filter(
      (path) => !isSame(fork.files[path], branch.files[path]),
    );
    return sides.some(
      (side) => contains(side, commit) && (holdsWork(side) || paths.some((path) => isIgnored(side, path))),
    );
  }

  /** The commits that `%(landed:<base>)` may name. */
  function landingsOf(branch, base) {
    if (contains(base, branch)) return [arrivalOf(branch, base)];
    const hasWork = (commit) =>
      (holds(commit, branch) && hasRestOf(branch, commit)) ||
      (isSquashOf(branch, commit) && descends(commit.parents[0], branch, base));
    const candidates = changesNothing(branch, base)
      ? []
      : ancestorsOf(base).filter((commit) => descends(commit, branch, base));
    const landings = candidates.filter((commit) => hasWork(commit) && !isThrownAway(branch, commit, base));
    // A merge that moved the fork, as that of the bottom of a stack does, may have found the work there already.
    const movedFork = (commit) => arrivalOf(commit, base) === commit && !descends(commit.parents[0], branch, base);
    const merges = landings.filter((commit) => commit.parents.length > 1 && movedFork(commit));
    return [...landings, ...merges.flatMap(({ parents }) => landingsOf(branch, parents[0]))];
  }

  /** Whether the step from `before` to `after`, which came in at one of the `arrivals`, was undone for good. */
  function isReverted(tip, { before, after }, arrivals) {
    const since = ancestorsOf(tip).filter((commit) => arrivals.some((arrival) => contains(commit, arrival)));
    const holders = since.filter((commit) => holds(commit, after, before, true));
    const isUndone = (commit) =>
      commit.tree === before.tree ||
      holds(commit, before, after, true) ||
      holds(commit, ...amidLaterFiles(commit, before, after, since), true);
    return since.some((commit) => isUndone(commit) && !holders.some((later) => contains(later, commit)));
  }

  const fateBy = (answers, intact) => (answers.includes(true) ? 'reverted' : intact);

  /** `%(change:<original>)`, for commits whose messages say nothing. */
  function presenceOf(original, tip) {
    const [before] = original.parents;
    const hasIt = (commit) => holds(commit, original, before);
    const isPick = (commit) => hasIt(commit) && commit.parents.length > 0 && !commit.parents.some(hasIt);
    const arrivals = contains(tip, original)
      ? [original]
      : ancestorsOf(tip).filter((commit) => !contains(original, commit) && isPick(commit));
    if (arrivals.length === 0) return null;
    return fateBy(
      [isReverted(tip, { before, after: original }, arrivals)],
      arrivals[0] === original ? 'original' : 'picked',
    );
  }

  /** `merged` or `reverted`, for a branch that a merge of the first-parent line took. */
  function fateOfMerged(branch, base, arrival) {
    const [main, ...sides] = arrival.parents;
    const [before, second] = sides.includes(branch) ? mergeBasesOf(branch, main) : [];
    if (!before || second) return undefined;
    const steps = [{ before: main, after: arrival }, ...(sides.length > 1 ? [{ before, after: branch }] : [])];
    const isUndone = (step) => step.before.tree !== step.after.tree && isReverted(base, step, [arrival]);
    return fateBy(steps.map(isUndone), 'merged');
  }

  /** The verdict of a branch that came in at `landing`. Undefined for a fast-forward, or with two merge bases. */
  function fateOf(branch, base, landing) {
    if (contains(base, branch)) return fateOfMerged(branch, base, landing);
    const [before, second] = mergeBasesOf(branch, base);
    if (second) return undefined;
    const [parent] = landing.parents;
    const bringsAll = holds(landing, branch, before, true) && holds(parent, before, branch, true);
    const squash = bringsAll ? [] : [{ before: parent, after: landing }];
    const steps = [{ before, after: branch }, ...squash];
    return fateBy(
      steps.map((step) => isReverted(base, step, [landing])),
      'landed',
    );
  }

  /** Undefined for unrelated histories, and where Git itself fails. */
  function mergeInto(base, branch) {
    const result = mergeBasesOf(base, branch).length > 0 ? merge(base, branch) : undefined;
    return result?.tree && result;
  }

  return { landingsOf, presenceOf, fateOf, mergeInto };
}

module.exports = { contains, definitions, mergeBasesOf };
