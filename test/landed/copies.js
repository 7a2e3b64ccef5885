// A seeded history in which all files are near copies of one text, and main keeps moving, copying and deleting them.
// Which file Git takes for the topic's file then changes with commits that never touch that file.
const { seeded } = require('../support/random');
const { linesOf, put, without } = require('./edits');

const LINES = 10;

/** Has the shape of `makeStory`. */
function makeStoryOfCopies(seed) {
  const { below, chance, pick, some } = seeded(seed);
  const commits = [];
  const commit = (files, ...parents) =>
    commits[commits.push({ parents, files, date: 1500000000 + commits.length }) - 1];
  const edited = ({ mode, text }, most) => {
    const lines = linesOf(text);
    for (const at of some(1, most, () => below(LINES))) lines[at] = `line ${at}, way ${below(3)}\n`;
    return { mode, text: lines.join('') };
  };
  const model = { mode: '100644', text: some(LINES, LINES, (at) => `line ${at}, at first\n`).join('') };
  const spread = pick([1, 3, 8]);
  const name = () => `${pick(['', '', 'src/'])}file${below(12)}`;
  const rootFiles = some(1, 4, () => [name(), chance(0.3) ? model : edited(model, spread)]);
  const root = commit(Object.fromEntries([...rootFiles, ['src/stays', { mode: '100644', text: 'stays\n' }]]));

  /** Every version so far. To bring one back may land the topic's work, or revert it. */
  const versions = rootFiles.map(([, file]) => file);
  const pathIn = (files) => pick(Object.keys(files).filter((path) => path !== 'src/stays')) ?? name();
  const stepOn = (files, kinds) => {
    const path = pathIn(files);
    const file = files[path] ?? model;
    const version = pick([file, file, edited(file, 1), edited(file, spread), pick(versions), pick(versions)]);
    versions.push(version);
    return {
      add: () => put(files, name(), version),
      edit: () => put(files, path, version === file ? edited(file, 1) : version),
      move: () => put(without(files, path), name(), version),
      remove: () => without(files, path),
    }[pick(kinds)]();
  };
  const stepsOn = (files, kinds) => some(1, chance(0.3) ? 2 : 1, () => kinds).reduce(stepOn, files);
  const shuffle = (tip, least, most) =>
    some(least, most, () => ['add', 'edit', 'edit', 'move', 'move', 'remove', 'remove']).reduce(
      (parent, kinds) => commit(stepsOn(parent.files, kinds), parent),
      tip,
    );

  const topic = commit(stepsOn(root.files, ['add', 'add', 'edit', 'edit', 'remove']), root);
  const main = shuffle(chance(0.6) ? commit(topic.files, root) : root, 4, 10);
  // A branch that another is built on is protected, so the release has the topic's change in a commit of its own.
  const original = commit(topic.files, root);
  return { commits, original, tips: { main, topic, release: shuffle(original, 4, 10) } };
}

module.exports = { makeStoryOfCopies };
