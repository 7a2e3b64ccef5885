// A seeded history in which a topic is squashed, rebased, merged, partly picked, imitated or left alone. Afterwards the
// topic may take back some of its work, and main may revert the work, at once or long after a rename, and bring it back.
const { seeded } = require('../support/random');
const { editor, restore, undo } = require('./edits');

const FATES = ['squash', 'squash', 'rebase', 'partial', 'look-alike', 'look-alike', 'merge', 'octopus', 'side', 'none'];

/** Commits are `{ parents, files, date }`, parents first. `original` is a commit of the topic. */
function makeStory(seed) {
  const random = seeded(seed);
  const { below, chance, pick, some } = random;
  const { edit, rename, first } = editor(random);
  const commits = [];
  const isSkewed = chance(0.3);
  const commit = (files, ...parents) => {
    const date = 1500000000 + (isSkewed ? below(50) : commits.length);
    return commits[commits.push({ parents: [...new Set(parents)], files, date }) - 1];
  };
  const applied = (steps, { files }) => steps.reduce((snapshot, { apply }) => apply(snapshot), files);
  const grow = (tip, least, most, steps = []) =>
    some(least, most, () => undefined).reduce((parent) => {
      const step = edit(parent.files);
      steps.push(step);
      return commit(step.apply(parent.files), parent);
    }, tip);
  const replay = (steps, tip) => steps.reduce((parent, step) => commit(applied([step], parent), parent), tip);
  const idle = (tip) =>
    some(17, 22, (i) => `${i}\n`).reduce(
      (parent, text) => commit({ ...parent.files, idle: { mode: '100644', text } }, parent),
      tip,
    );
  const maybeRevert = (tip, before, after) => {
    if (chance(0.06)) {
      const late = idle(grow(commit(rename(tip.files), tip), 0, 1));
      return grow(commit(restore(late.files, before.files, after.files), late), 0, 2);
    }
    if (chance(0.7)) return tip;
    const revert = commit(chance(0.5) ? before.files : undo(tip.files, before.files, after.files), tip);
    let later = grow(revert, 0, 2);
    if (chance(0.3)) later = commit(later.files, tip, later);
    return chance(0.3) ? grow(commit(undo(later.files, tip.files, revert.files), later), 0, 2) : later;
  };

  const root = commit(first);
  const steps = [];
  let main = grow(root, 0, 2);
  let topic = grow(main, 1, 3, steps);
  const original = topic;
  const originalStep = steps.at(-1);
  if (chance(0.15)) {
    // Another branch that both sides merge leaves them with two merge bases.
    const shared = [];
    const other = grow(pick([root, main]), 1, 2, shared);
    main = grow(main, 1, 1);
    topic = commit(applied([...shared, ...steps], main), commit(applied(steps, main), topic, main), other);
    main = commit(applied(shared, main), main, other);
  }
  main = grow(main, 0, 2);
  if (chance(0.2)) topic = grow(commit(applied(steps, main), topic, main), 0, 1, steps);
  main = grow(main, 0, 3);

  const imitated = pick(steps);
  const landings = {
    squash: () => commit(applied(chance(0.3) ? [...steps, edit(main.files)] : steps, main), main),
    rebase: () => replay(steps, main),
    partial: () => replay(steps.toSpliced(below(steps.length), 1), main),
    'look-alike': () =>
      replay(
        steps.map((step) => (step === imitated ? { apply: step.lookAlike } : step)),
        main,
      ),
    merge: () => commit(applied(steps, main), main, topic),
    octopus() {
      const others = [];
      const other = grow(main, 1, 1, others);
      return commit(applied([...steps, ...others], main), main, ...(chance(0.5) ? [topic, other] : [other, topic]));
    },
    side() {
      const side = replay(steps, pick([main, root]));
      const line = grow(main, 0, 1);
      return commit(applied(steps, line), ...(chance(0.7) ? [line, side] : [side, line]));
    },
    none: () => main,
  };
  const before = main;
  const landed = landings[pick(FATES)]();
  const work = landed.parents.length > 2 && chance(0.7) ? { files: applied(steps, before) } : landed;
  main = maybeRevert(grow(landed, 0, 3), before, work);
  if (chance(0.2)) topic = grow(topic, 1, 1);
  else if (chance(0.15)) topic = commit(undo(topic.files, original.parents[0].files, original.files), topic);
  const backport = chance(0.7) ? originalStep : { apply: originalStep.lookAlike };
  const picked = replay([backport], grow(root, 0, 2));
  const release = maybeRevert(grow(picked, 0, 2), picked.parents[0], picked);
  return { commits, original, tips: { main, topic, release } };
}

module.exports = { makeStory };
