// Checks that deleting all that `branch --prunable` lists loses nothing.
//
// A case is one random action in a clone, after which the listed branches are checked and deleted. A story is twenty
// cases in the same clone, so later cases meet the worktrees, stacks and half-done rebases that earlier ones left.
//
// usage: node test/prunable/run.js [--git=<git>] [--ref-format=reftable] [--ignore-case] [--cases=<n>] [--seed=<of the first story>]
const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { runCli } = require('../support/in-process');
const { preload } = require('../support/preload');
const { seeded } = require('../support/random');
const { bytes, CLI, lines, Sandbox } = require('../support/sandbox');
const { actor, PRELUDE } = require('./actions');

const CASES_IN_A_STORY = 20;

const SETUP = `
  set -e
  git config --global maintenance.auto false
  git init -q --template= server && cd server && add shared && add README && cd ..
  git clone -q --template= server play/clone
  git -C play/clone worktree add -q --detach ../hub
  git -C play/hub symbolic-ref HEAD refs/remotes/origin/main
  mv play template
`;

const REPORT = `
  git for-each-ref --format='%(refname) %(objectname) %(upstream)' refs/heads refs/remotes/origin/main
  echo --
  git for-each-ref --format='%(objectname)' refs/heads refs/remotes
  echo --
  git log --all --reverse --topo-order --raw --no-abbrev --no-renames --diff-merges=first-parent --format='%H %P'
`;

const WHAT_POINTS_WHERE = `
  git for-each-ref --format='%(refname:lstrip=2) %(objectname)' refs/heads
  git worktree list --porcelain
`;

const text = (output) => bytes(output).toString();

/** The base and the branches, from the output of REPORT. */
function readState(report) {
  const [refs, tips, log] = text(report).split('--\n');
  const commits = readCommits(log);
  const branches = lines(refs)
    .map((line) => line.split(' '))
    .map(([ref, id, upstream]) => ({ ref, name: ref.slice('refs/heads/'.length), tip: commits.get(id), upstream }));
  return { base: branches.pop().tip, branches, tips: lines(tips).map((id) => commits.get(id)) };
}

/** Every commit, with its files and all its ancestors. */
function readCommits(log) {
  const commits = new Map();
  let commit;
  for (const line of log.split('\n').filter(Boolean)) {
    if (line.startsWith(':')) {
      const [, , , blob, status, path] = line.split(/\s/);
      commit.changed.push(path);
      commit.files[path] = status === 'D' ? undefined : blob;
      continue;
    }
    const [id, ...parentIds] = line.trim().split(' ');
    const parents = parentIds.map((parent) => commits.get(parent));
    commit = { parents, changed: [], files: { ...parents[0]?.files } };
    commit.history = new Set([commit, ...parents.flatMap(({ history }) => [...history])]);
    commits.set(id, commit);
  }
  return commits;
}

/**
 * Whether some commit of the base has all of a branch's work: its version of each file that differs from where it forked,
 * and no file that the branch added and then took back.
 */
function baseGotWork(base, tip) {
  const shared = [...tip.history].filter((commit) => base.history.has(commit));
  const forks = shared.filter((commit) => !shared.some((other) => other !== commit && other.history.has(commit)));
  const own = [...tip.history].filter((commit) => !base.history.has(commit));
  const isTakenBack = (path) =>
    !tip.files[path] && own.some((it) => it.parents.length === 1 && it.changed.includes(path));
  const paths = [...new Set(own.flatMap(({ changed }) => changed))].filter(
    (path) => isTakenBack(path) || forks.every(({ files }) => files[path] !== tip.files[path]),
  );
  return [...base.history].some(({ files }) => paths.every((path) => files[path] === tip.files[path]));
}

/** Throws if the listing breaks a promise. Deletes the listed branches, and returns the verdict that each branch had. */
function checkAndPrune(repo, { base, branches, tips }, isLastCase) {
  const { sandbox } = repo;
  const ignoresCase = sandbox.env.LD_PRELOAD !== undefined;
  const fold = (name) => (ignoresCase ? name.toLowerCase() : name);
  const refsift = (...args) => {
    const command = ['-C', repo.dir, 'branch', ...args];
    const { status, stdout, stderr } = ignoresCase
      ? sandbox.run(process.execPath, [CLI, ...command])
      : runCli(command, { env: sandbox.env });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return lines(text(stdout));
  };
  const listed = refsift('--prunable');
  const verdicts = new Map(refsift('--format=%(refname) %(verdict)').map((line) => line.split(' ')));
  const staying = branches.filter(({ name }) => !listed.includes(name));
  const isLongLived = (name) => /^(main$|release\/)/.test(fold(name));
  const longLivedTips = branches.filter(({ name }) => isLongLived(name)).map(({ tip }) => tip);
  const openTips = branches.filter(({ ref }) => verdicts.get(ref) === 'open').map(({ tip }) => tip);

  for (const { ref, name, tip } of branches) {
    const verdict = verdicts.get(ref);
    assert.equal(listed.includes(name), verdict === 'merged' || verdict === 'landed', `${name} is ${verdict}`);
    if (['open', 'landed', 'merged'].includes(verdict))
      assert.equal(base.history.has(tip), verdict === 'merged', `${name} is ${verdict}`);
    if (verdict === 'new')
      assert.ok(
        [base, ...longLivedTips].some(({ history }) => history.has(tip)),
        `${name} has work of its own`,
      );
    if (!listed.includes(name)) continue;
    const carriers = tips.filter((other) => other === tip || (other.history.has(tip) && !base.history.has(other)));
    assert.ok(
      carriers.some((carrier) => baseGotWork(base, carrier)),
      `${name} has work that the base never got`,
    );
    assert.ok(!isLongLived(name), `${name} is long-lived`);
    assert.ok(!staying.some(({ upstream }) => fold(upstream) === fold(ref)), `${name} is an upstream that is needed`);
    assert.ok(verdict === 'merged' || !openTips.some(({ history }) => history.has(tip)), `${name} is built on`);
  }
  if (listed.length > 0) {
    const others = () =>
      lines(text(repo.shell(WHAT_POINTS_WHERE).stdout)).filter((line) => !listed.includes(line.split(' ')[0]));
    const before = others();
    repo.git(['branch', '-D', '--', ...listed]);
    assert.deepEqual(others(), before);
  }

  // Where case is ignored, Git does not know all the branches that are in use.
  if (isLastCase && !ignoresCase) {
    // Asked to delete the rest too, Git has to refuse exactly those in use.
    const rest = staying.filter(({ ref }) => verdicts.get(ref) !== 'default');
    const deleted = text(repo.tryGit(['branch', '-D', '--', ...rest.map(({ name }) => name)]).stdout);
    for (const { ref, name } of rest)
      assert.equal(deleted.includes(`branch ${name} (`), verdicts.get(ref) !== 'in-use', `${name}: is it in use?`);
  }
  return branches.map(({ ref, name }) => ({ name, verdict: verdicts.get(ref), stays: !listed.includes(name) }));
}

function play(sandbox, seed, counts, ignoresCase) {
  const repo = sandbox.at('play/clone');
  const nextAction = actor(seeded(seed), ignoresCase);
  const story = [];
  sandbox.at('.').shell('rm -rf play; cp -R template play');
  for (let names = []; story.length < CASES_IN_A_STORY;) {
    story.push(nextAction(names));
    const date = `${1600000000 + 60 * story.length} +0000`;
    const { stdout } = repo.shell(`${PRELUDE} { ${story.at(-1)}; } >&2 ${REPORT}`, {
      env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, GIT_EDITOR: 'true' },
    });
    try {
      const branches = checkAndPrune(repo, readState(stdout), story.length === CASES_IN_A_STORY);
      for (const { verdict } of branches) counts[verdict] = (counts[verdict] ?? 0) + 1;
      names = branches.filter(({ stays }) => stays).map(({ name }) => name);
    } catch (error) {
      return [`seed ${seed}: ${error.message}\n${story.join('\n')}`];
    }
  }
  return [];
}

/** Returns a text for each story that failed, and how often each verdict was given. */
function run({ git = 'git', refFormat = 'files', ignoresCase = false, cases, seed = 0 }) {
  const sandbox = new Sandbox(git);
  sandbox.env.GIT_DEFAULT_REF_FORMAT = refFormat;
  try {
    assert.equal(sandbox.at('.').shell(PRELUDE + SETUP).status, 0);
    if (ignoresCase) {
      Object.assign(sandbox.env, preload(sandbox, 'ignore-case'));
      sandbox.at('template/clone').git('config core.ignoreCase true');
    }
    const verdicts = {};
    const seeds = Array.from({ length: Math.ceil(cases / CASES_IN_A_STORY) }, (_, i) => seed + i);
    return { failures: seeds.flatMap((story) => play(sandbox, story, verdicts, ignoresCase)), verdicts };
  } finally {
    sandbox.remove();
  }
}

module.exports = { run };

if (require.main === module) {
  const valued = { type: 'string' };
  const { values } = parseArgs({
    options: { git: valued, 'ref-format': valued, 'ignore-case': { type: 'boolean' }, cases: valued, seed: valued },
  });
  const { git, 'ref-format': refFormat, 'ignore-case': ignoresCase, cases = 1000, seed = 0 } = values;
  const { verdicts, failures } = run({ git, refFormat, ignoresCase, cases: Number(cases), seed: Number(seed) });
  for (const failure of failures) console.log(`${failure}\n`);
  console.log(`${cases} cases, ${failures.length} failures; verdicts: ${JSON.stringify(verdicts)}`);
  process.exitCode = failures.length > 0 ? 1 : 0;
}
