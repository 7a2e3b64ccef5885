const fs = require('node:fs');
const { lines } = require('../support/sandbox');

const numbered = (count, changes = {}, word = 'line') =>
  Array.from({ length: count }, (_, i) => `${changes[i] ?? `${word} ${i}`}\n`).join('');

/** A repository with one commit on main, and the steps that these tests take. */
function startIn(sandbox, name, files = { file: numbered(20) }) {
  const repo = sandbox.init(name);
  /** A file whose text is null is deleted. */
  repo.save = (contents, message) => {
    for (const [path, text] of Object.entries(contents))
      if (text === null) repo.git(['rm', '-q', path]);
      else sandbox.write(`${repo.dir}/${path}`, text);
    repo.git('add -A');
    return repo.commit(message);
  };
  repo.on = (branch, action) => {
    repo.git(`checkout -q ${branch}`);
    const result = action();
    repo.git('checkout -q main');
    return result;
  };
  repo.branch = (branch, contents, from = 'main') => {
    repo.git(`branch ${branch} ${from}`);
    return repo.on(branch, () => repo.save(contents));
  };
  repo.squash = (branch) => {
    repo.git(`merge -q --squash ${branch}`);
    return repo.commit();
  };
  /** Adds commits that change nothing to main. */
  repo.idle = (count) => {
    const commit = 'commit refs/heads/main\ncommitter C <c@example.com> 1690000000 +0000\ndata 0\n';
    repo.git('fast-import --quiet', { input: `${commit}from refs/heads/main^0\n${commit.repeat(count - 1)}` });
  };
  repo.field = (atom, branch) => repo.output(`branch --list --format=%(${atom}) ${branch}`).trim();
  repo.landing = (branch) => repo.field('landed:main', branch);
  repo.verdict = (branch) => repo.field('verdict:main', branch);
  repo.changeIn = (commit, kind = 'tag') =>
    Object.fromEntries(
      lines(repo.output([kind, `--format=%(refname:short) %(change:${commit})`])).map((line) => line.split(' ')),
    );
  repo.removeBlob = (revision) => {
    const id = repo.git(`rev-parse ${revision}`);
    fs.rmSync(repo.path(`objects/${id.slice(0, 2)}/${id.slice(2)}`));
  };
  repo.save(files);
  return repo;
}

const revert = (repo, what = 'HEAD') => repo.git(`revert --no-edit ${what}`);

function warnedChangeOf(repo, commit, warning) {
  const { stdout, stderr } = repo.refsift(`branch --list main --format=%(change:${commit})`);
  expect(stderr).toMatch(warning);
  return stdout.trim();
}

module.exports = { numbered, revert, startIn, warnedChangeOf };
