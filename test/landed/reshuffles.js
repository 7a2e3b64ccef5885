// Two commits that move, split and fill the directories of one deep tree. Every file is unlike the others, so only the
// moves of directories can be in doubt.
const { seeded } = require('../support/random');
const { put, without } = require('./edits');

/** Has the shape of `makeTangle`. */
function makeReshuffle(seed) {
  const { below, chance, pick, some } = seeded(seed + 2 ** 29);
  const directory = (least) => some(least, 3, () => pick(['src/', 'lib/', 'util/'])).join('');
  const name = () => `file${below(6)}`;
  const newFile = () => ({ mode: '100644', text: some(6, 6, () => `${below(1e9)}\n`).join('') });
  const someDirectoryOf = (path) => {
    const names = path.match(/[^/]+\//g) ?? [];
    return names.slice(0, 1 + below(names.length)).join('');
  };
  const moveAll = (files, from, placeOf) => {
    const moved = Object.entries(files).filter(([path]) => from && path.startsWith(from));
    const rest = moved.reduce((result, [path]) => without(result, path), files);
    return moved.reduce((result, [path, file]) => put(result, placeOf(path.slice(from.length)), file), rest);
  };
  const add = (files) => put(files, directory(1) + name(), newFile());
  const addNear = (files, old) => put(files, someDirectoryOf(old) + (chance(0.2) ? 'new/' : '') + name(), newFile());
  const move = (files, old) => {
    const to = directory(0) + (chance(0.5) ? 'moved/' : '');
    return moveAll(files, someDirectoryOf(old), (rest) => to + rest);
  };
  const scatter = (files, old) =>
    moveAll(files, someDirectoryOf(old), (rest) => pick(['x/', 'y/', 'z/']) + (chance(0.5) ? rest : name()));
  const moveOne = (files, old) => put(without(files, old), directory(0) + name(), files[old]);
  const EDITS = [addNear, addNear, addNear, move, move, scatter, moveOne, without];
  const edit = (files) => (Object.keys(files).length > 1 ? pick(EDITS)(files, pick(Object.keys(files))) : add(files));
  const times = (least, most, change, files) =>
    some(least, most, () => change).reduce((result, each) => each(result), files);

  const root = { parents: [], files: times(4, 9, add, {}) };
  return [root, ...[0, 1].map(() => ({ parents: [root], files: times(1, 3, edit, root.files) }))];
}

module.exports = { makeReshuffle };
