// Git's own merges of the commits of stories. Starting Git for each would be slow, so they are made in batches.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { lines } = require('../support/sandbox');

const data = (text) => `data ${text.length}\n${text}\n`;

function fastImport(repo, commits) {
  const stream = commits.map(({ date = 1500000000, links, entries }, i) => {
    const head = `commit refs/import\nmark :${i + 1}\ncommitter C <c@example.com> ${date} +0000\n${data(String(i))}`;
    const parents = links.map((link, n) => `${n ? 'merge' : 'from'} ${link}\n`).join('');
    return `reset refs/import\n${head}${parents}deleteall\n${entries}`;
  });
  // Otherwise glibc gives memory back to the system after each object, which takes most of the time.
  const env = { MALLOC_TRIM_THRESHOLD_: String(2 ** 26) };
  repo.git(['fast-import', '--quiet', '--force', `--export-marks=${repo.path('marks')}`], {
    input: stream.join(''),
    env,
  });
  return lines(fs.readFileSync(repo.path('marks'), 'latin1')).map((line) => line.split(' ')[1]);
}

/** Gives each commit its `id` and `tree`. */
function importAll(repo, commits) {
  if (commits.length === 0) return;
  const marks = new Map(commits.map((commit, i) => [commit, `:${i + 1}`]));
  const entry = ([path, { mode, text }]) =>
    mode === '160000'
      ? `M ${mode} ${createHash('sha1').update(text).digest('hex')} ${path}\n`
      : `M ${mode} inline ${path}\n${data(text)}`;
  const ids = fastImport(
    repo,
    commits.map(({ parents, files, date }) => ({
      date,
      links: parents.map((parent) => marks.get(parent)),
      entries: Object.entries(files).map(entry).join(''),
    })),
  );
  const trees = repo.git('cat-file --batch-check=%(objectname)', { input: ids.map((id) => `${id}^{tree}\n`).join('') });
  trees.split('\n').forEach((tree, i) => Object.assign(commits[i], { id: ids[i], tree }));
}

/** An older Git has no --merge-base, so each side of such a merge gets a stand-in whose parent is the base. */
function mergeAll(repo, merges) {
  importAll(
    repo,
    merges.flatMap(({ theirs, base }) => (theirs.id ? [] : [theirs, base])),
  );
  const standIns = merges.flatMap(({ ours, theirs, base }) =>
    (base ? [ours, theirs] : []).map(({ tree, files }) => ({
      links: [base.id],
      entries: Object.keys(files).length > 0 ? `M 040000 ${tree} ""\n` : '',
    })),
  );
  const ids = fastImport(repo, standIns).reverse();
  const pairs = merges.map(({ ours, theirs, base }) =>
    base ? `${ids.pop()} ${ids.pop()}` : `${ours.id} ${theirs.id}`,
  );
  const results = [];
  while (results.length < pairs.length) {
    const input = `${pairs.slice(results.length).join('\n')}\n`;
    const { status, stdout, stderr } = repo.tryGit('merge-tree --stdin --no-messages --name-only', { input });
    for (const [, clean, tree, paths] of stdout.matchAll(/([01])\0([\da-f]{40})\0((?:[^\0]+\0)*)/g))
      results.push({ isClean: clean === '1', tree, paths: paths.split('\0').slice(0, -1) });
    // Git fails its own assertions on a few tangles of renames. No claim may rest on such a merge.
    if (status === 'SIGABRT') results.push({ isClean: false });
    else if (status !== 0 || results.length < pairs.length) throw new Error(`merge-tree failed: ${stderr}`);
  }
  return results;
}

/**
 * Returns the result of `compute(merge)`, where `merge(ours, theirs, base?)` gives `{ isClean, tree, paths }`. With a
 * base, `theirs` and `base` may both be commits that are not yet in the repository. A merge that is
 * not yet known is noted and answered with a conflict, and `compute` runs again once Git has made all those merges.
 */
function withMerges(repo, compute) {
  const known = new Map();
  for (;;) {
    const wanted = new Map();
    const result = compute((ours, theirs, base) => {
      const key = base
        ? [ours, theirs, base].map(({ tree, files }) => tree ?? JSON.stringify(files)).join()
        : `${ours.id} ${theirs.id}`;
      if (!known.has(key)) wanted.set(key, { ours, theirs, base });
      return known.get(key) ?? { isClean: false };
    });
    if (wanted.size === 0) return result;
    const keys = [...wanted.keys()];
    mergeAll(repo, [...wanted.values()]).forEach((merge, i) => known.set(keys[i], merge));
  }
}

/** The `size` and the changed `paths` of the step between each pair of commits. */
function diffAll(repo, pairs) {
  const input = pairs.map(([before, after]) => `${before.tree} ${after.tree}\n`).join('');
  const run = (options) =>
    repo
      .git(`diff-tree --stdin -r ${options}`, { input })
      .split(/^[\da-f]{40} [\da-f]{40}$/m)
      .slice(1)
      .map((text) => text.split('\n').filter(Boolean));
  const names = run('--name-only --no-renames');
  return run('--numstat --histogram -M').map((rows, i) => {
    const sum = (column) => rows.reduce((total, row) => total + (Number(row.split('\t')[column]) || 0), 0);
    return { size: { files: rows.length, added: sum(0), removed: sum(1) }, paths: names[i] };
  });
}

module.exports = { diffAll, importAll, withMerges };
