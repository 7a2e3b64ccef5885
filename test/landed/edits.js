// Random edits to a snapshot, which is `{ path: { mode, text } }`. An edit can be made again on another snapshot, as a
// rebase would, and has a look-alike that differs in a way that is easy to overlook.
const PATHS = ['a', 'b', 'src/c', 'src/d', 'src/deep/e'];
const COMMON_LINES = ['\n', '}\n', '}\n', 'x\n', '\treturn;\n'];
const [FILE, EXECUTABLE, LINK, SUBMODULE] = ['100644', '100755', '120000', '160000'];

const linesOf = (text) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const without = (snapshot, path) =>
  Object.fromEntries(
    Object.entries(snapshot).filter(([other]) => !`${other}/`.startsWith(`${path}/`) && !path.startsWith(`${other}/`)),
  );
const put = (snapshot, path, file) => ({ ...without(snapshot, path), [path]: file });
const update = (path, change) => (snapshot) =>
  snapshot[path]?.mode.startsWith('100')
    ? put(snapshot, path, { ...snapshot[path], ...change(snapshot[path]) })
    : snapshot;

/** Without `deletes` no path goes away, so that a Git which always looks for renames finds none. */
function editor({ below, chance, pick, some }, { deletes }) {
  const repetition = pick([0.1, 0.5, 0.9]);
  const line = () => (chance(repetition) ? pick(COMMON_LINES) : `line ${below(chance(0.3) ? 5 : 1e6)}\n`);
  const text = (most) => some(0, most, line).join('');

  function splice(snapshot, path) {
    const original = linesOf(snapshot[path].text);
    const at = below(original.length + 1);
    const copied = original.slice(below(original.length + 1)).slice(0, 1 + below(6));
    const [removed, added] = [below(3), chance(0.2) ? copied.join('') : text(3)];
    const make = (insertion, shift) =>
      update(path, (file) => {
        const lines = linesOf(file.text);
        const places = lines.flatMap((found, i) => (found === original[at - 1] ? i + 1 : []));
        const [nearest = at] = places.sort((a, b) => Math.abs(a - at) - Math.abs(b - at));
        return { text: lines.toSpliced(Math.max(0, nearest + shift), removed, insertion).join('') };
      });
    const blurred = pick([
      ` ${added}`,
      added.replace('\n', ' \n'),
      added.replace('\n', '\r\n'),
      added.slice(0, -1),
      added + added,
    ]);
    return { apply: make(added, 0), lookAlike: chance(0.6) ? make(blurred, 0) : make(added, pick([-1, 1, 4])) };
  }

  function replace(path) {
    const [mode, content] = [pick([FILE, FILE, EXECUTABLE, LINK, SUBMODULE]), text(8) + (chance(0.2) ? '\0\n' : '')];
    const make = (file) => (snapshot) => put(snapshot, path, file);
    const other = chance(0.5)
      ? { mode: mode === FILE ? pick([EXECUTABLE, LINK]) : FILE, text: content }
      : { mode, text: `${content} ` };
    return { apply: make({ mode, text: content }), lookAlike: make(other) };
  }

  function edit(snapshot) {
    const path = pick(Object.keys(snapshot)) ?? 'a';
    const emptied = update(path, () => ({ text: '' }));
    if (snapshot[path] && chance(0.8)) return splice(snapshot, path);
    if (chance(0.25)) return { apply: update(path, () => ({ mode: EXECUTABLE })), lookAlike: (same) => same };
    if (deletes && chance(0.3)) return { apply: (other) => without(other, path), lookAlike: emptied };
    return replace(pick([path, 'new', 'src/new', ...(deletes ? ['a/inner', 'src/deep'] : [])]));
  }

  const file = () => ({ mode: FILE, text: (chance(0.05) ? '\0' : '') + text(pick([6, 30, 30, 200])) });
  return { edit, first: Object.fromEntries(some(1, 4, () => [pick(PATHS), file()])) };
}

module.exports = { editor };
