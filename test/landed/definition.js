// The definitions of docs/landed.md, word for word, on top of Git's merges. Every commit is tried.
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

/**
 * The two ends of a change, for asking whether a commit has undone it. Only a file that was added after the change's own
 * files were last complete can be a rename of one of them. So all other files are taken from that earlier commit.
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

/** For a change that only edits and moves files: whether each path is as it was, whatever else its directory holds. */
function isRestored({ files }, before, after) {
  const paths = Object.keys({ ...before.files, ...after.files });
  const onlyMoves = Object.keys(after.files).length === Object.keys(before.files).length;
  const changed = paths.filter((path) => !isSame(before.files[path], after.files[path]));
  const isMove = (path) => before.files[path] || changed.some((old) => isSame(before.files[old], after.files[path]));
  return onlyMoves && changed.every((path) => isMove(path) && isSame(files[path], before.files[path]));
}

function deletesOutright({ files, parents: [parent] }) {
  return parent !== undefined && Object.keys(parent.files).length > Object.keys(files).length;
}

function definitions(merge) {
  const holds = (ours, theirs, base) => {
    const { isClean, tree } = merge(ours, theirs, base);
    return isClean && tree === ours.tree;
  };

  function changesNothing(branch, base) {
    const [first, second] = mergeBasesOf(branch, base);
    return (second ? merge(first, second).tree : first.tree) === branch.tree;
  }

  function hasRestOf(branch, candidate) {
    const cameIn = (earlier) => {
      const forks = mergeBasesOf(candidate, earlier);
      const sinceFork = ancestorsOf(candidate).filter((commit) => forks.every((fork) => contains(commit, fork)));
      return sinceFork.some((commit) => holds(commit, earlier));
    };
    return ancestorsOf(branch)
      .filter((earlier) => earlier !== branch && !contains(candidate, earlier))
      .every((earlier) => holds(candidate, branch, earlier) || !cameIn(earlier));
  }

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

  function isThrownAway(branch, commit, base) {
    const arrival = arrivalOf(commit, base);
    const [fork, secondFork] = mergeBasesOf(branch, base);
    if (arrival === commit || secondFork || holds(arrival, branch, fork)) return false;
    return arrival.parents.slice(1).some((side) => contains(side, commit) && holds(side, branch, fork));
  }

  /** The commits that `%(landed:<base>)` may name. */
  function landingsOf(branch, base) {
    if (contains(base, branch)) return [arrivalOf(branch, base)];
    const hasWork = (commit) => (holds(commit, branch) && hasRestOf(branch, commit)) || isSquashOf(branch, commit);
    const candidates = changesNothing(branch, base) ? [] : ancestorsOf(base);
    return candidates.filter((commit) => hasWork(commit) && !isThrownAway(branch, commit, base));
  }

  /** Whether the merge that took in the commit's side branch ignored a file that differs between the two lines. */
  function isPartlyDropped(commit, tip) {
    const arrival = arrivalOf(commit, tip);
    if (arrival === commit) return false;
    const [{ files: main }, ...sides] = arrival.parents;
    const isIgnored = (path) => !isSame(commit.files[path], main[path]) && isSame(arrival.files[path], main[path]);
    return (
      Object.keys({ ...commit.files, ...main }).some(isIgnored) ||
      isPartlyDropped(
        commit,
        sides.find((side) => contains(side, commit)),
      )
    );
  }

  /**
   * Whether the step from `before` to `after`, which came in at one of the `arrivals`, was undone for good. Undefined if
   * that happened only within one of the manual's two limits.
   */
  function isReverted(tip, { before, after }, arrivals) {
    const since = ancestorsOf(tip).filter((commit) => arrivals.some((arrival) => contains(commit, arrival)));
    const holders = since.filter((commit) => holds(commit, after, before));
    const isUndone = (commit) =>
      commit.tree === before.tree ||
      isRestored(commit, before, after) ||
      holds(commit, ...amidLaterFiles(commit, before, after, since));
    const undoers = since.filter((commit) => isUndone(commit) && !holders.some((later) => contains(later, commit)));
    const edited = Object.keys(before.files).filter(
      (path) => after.files[path] && !isSame(before.files[path], after.files[path]),
    );
    const wasLost = (commit) =>
      since.some((step) => contains(commit, step) && deletesOutright(step)) ||
      !arrivals.every((arrival) => holders.includes(arrivalOf(arrival, tip)));
    const isBackUnderNewName = (commit) => edited.some((path) => !commit.files[path]) && wasLost(commit);
    if (undoers.length === 0) return false;
    return undoers.some((commit) => !isPartlyDropped(commit, tip) && !isBackUnderNewName(commit)) || undefined;
  }

  /** `reverted` if any of the answers is yes, and otherwise `intact`, unless an answer lies within a limit. */
  const fateBy = (answers, intact) =>
    answers.includes(true) ? 'reverted' : answers.includes(undefined) ? undefined : intact;

  /** `%(change:<original>)`, for commits whose messages say nothing. */
  function presenceOf(original, tip) {
    const [before] = original.parents;
    const hasIt = (commit) => holds(commit, original, before);
    const isPick = (commit) => hasIt(commit) && commit.parents.length > 0 && !commit.parents.some(hasIt);
    const arrivals = contains(tip, original) ? [original] : ancestorsOf(tip).filter(isPick);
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
    const squash = holds(landing, branch, before) ? [] : [{ before: landing.parents[0], after: landing }];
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

module.exports = { definitions, mergeBasesOf };
