// A repository that is kept open remembers tables and history. Whatever happens to the repository between queries, it must
// answer as one that has just been opened. KEPT_OPEN_STORIES=<n> plays more stories.
const fs = require('node:fs');
const path = require('node:path');
const { Commits } = require('../../lib/history/commits');
const { DivergenceCounter } = require('../../lib/history/walks/divergence');
const { openRepository } = require('../../lib/index');
const { seeded } = require('../support/random');
const { lines, ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const STORIES = Number(process.env.KEPT_OPEN_STORIES ?? 8);
const CHANGES_IN_A_STORY = 14;
const env = { ...sandbox.env, REFSIFT_CACHE_MIN_COMMITS: '10' };
const canMigrate = /migrate/.test(Object.values(sandbox.at('.').tryGit('refs -h')).join());

function outcomeOf(repository, [format, query]) {
  const printed = [];
  try {
    for (const line of repository.format(format, query)) printed.push(line);
    return { format, query, printed };
  } catch ({ code }) {
    return { format, query, printed, code };
  }
}

function growHistory(origin, { below, chance, pick, some }) {
  const from = origin.tryGit('rev-parse -q --verify main').stdout.trim() || undefined;
  const commits = some(5, 30, (i) => ({
    parents: i === 0 ? [] : [...new Set(some(1, chance(0.3) ? 2 : 1, () => i - 1 - below(Math.min(i, 6))))],
    date: (origin.seconds += below(5000)),
  }));
  const ids = origin.importCommits(commits, from);
  origin.setRefs({ 'refs/heads/main': ids.at(-1), [`refs/heads/topic-${below(4)}`]: pick(ids) });
  origin.git(['tag', '-m', 'Release', `v${origin.seconds}`, pick(ids)]);
}

const filesIn = (repo, directory, pattern) =>
  fs
    .readdirSync(repo.path(directory), { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => repo.path(`${directory}/${name}`));

const PACKS = ['objects/pack', /\.pack$/];
const LOOSE_OBJECTS = ['objects', /^..\/[\da-f]{38}$/];

function overwrite(file, contents) {
  fs.chmodSync(file, 0o644);
  fs.writeFileSync(file, contents);
}

/** Each changes the clone. One that breaks it returns how to mend it, since Git needs a sound clone to go on. */
function changesOf(origin, clone, random) {
  const { below, pick } = random;
  const anyCommit = () => pick(lines(`${clone.git('rev-list --branches --remotes')}\n`));
  const damage = (kind) => () => {
    const file = pick(filesIn(clone, ...kind));
    if (!file) return undefined;
    const sound = fs.readFileSync(file);
    const broken = Buffer.from(sound);
    for (let flips = 1 + below(8); flips > 0; flips--) broken[below(broken.length)] ^= 1 << below(8);
    overwrite(file, broken);
    return () => overwrite(file, sound);
  };
  const lose = (kind) => () => {
    const file = pick(filesIn(clone, ...kind));
    if (!file) return undefined;
    fs.renameSync(file, `${clone.dir}-lost`);
    return () => fs.renameSync(`${clone.dir}-lost`, file);
  };
  const git = (args) => void clone.tryGit(args);
  return {
    fetch() {
      growHistory(origin, random);
      git(`-c fetch.unpackLimit=${pick([1, 1000])} fetch -q --tags --force`);
    },
    commit: () => void clone.commit(),
    branch: () => git(`branch -f work-${below(3)} ${anyCommit()}`),
    gc: () => git(`-c gc.writeCommitGraph=${pick([true, false])} gc -q`),
    prune() {
      git(`branch -D work-${below(3)}`);
      git('reset -q --soft origin/main');
      git('reflog expire --expire=now --all');
      git(pick(['prune', 'gc -q --prune=now']));
    },
    repack: () => git(`repack -dq ${pick(['-af', '--write-midx'])}`),
    deepen: () => git(`fetch -q ${pick(['--unshallow', '--deepen=3', '--depth=4'])}`),
    replace: () => git(`replace -f --graft ${anyCommit()}`),
    unreplace: () => git(`replace -d ${clone.git('replace -l').replaceAll('\n', ' ')}`),
    graft: () => void clone.write('info/grafts', pick(['', '', `${anyCommit()}\n`])),
    migrate: () => git(canMigrate ? `refs migrate --ref-format=${pick(['files', 'reftable'])}` : 'pack-refs --all'),
    track: () => git(`config branch.main.merge refs/heads/${pick(['main', 'topic-0', 'topic-1'])}`),
    'damage a pack': damage(PACKS),
    'damage an index': damage(['objects/pack', /\.idx$/]),
    'damage a loose object': damage(LOOSE_OBJECTS),
    'lose a pack': lose(PACKS),
    'lose a loose object': lose(LOOSE_OBJECTS),
  };
}

const queriesAbout = (commit) => [
  ['%(refname) %(objecttype) %(*objectname) %(subject)', { sort: '-creatordate' }],
  ['%(refname) %(objectname:short=4)', { sort: 'authordate', count: 5 }],
  ['%(refname) %(upstream:track) %(ahead-behind:origin/main)', {}],
  ['%(refname) %(describe)', { contains: commit }],
  ['%(refname)', { merged: commit }],
  ['%(refname)', { pointsAt: commit }],
];

test('a repository that is kept open answers as a fresh one does, whatever changes', () => {
  const seen = { answers: 0, errors: 0 };
  for (let seed = 0; seed < STORIES; seed++) {
    const random = seeded(seed);
    const origin = sandbox.init(`origin-${seed}`, '--bare');
    growHistory(origin, random);
    const depth = random.pick([[], ['--depth=3', '--no-single-branch']]);
    origin.git(['clone', '-q', '--template=', ...depth, `file://${origin.dir}`, `../clone-${seed}`]);
    const clone = sandbox.at(`clone-${seed}`);
    const options = { env, cache: random.chance(0.5) };
    const kept = openRepository(clone.dir, options);
    const changes = Object.entries(changesOf(origin, clone, random));
    const commits = [];
    const story = [];
    const compare = () => {
      // Some of these commits have been pruned since.
      for (const query of queriesAbout(random.pick(commits))) {
        const outcome = outcomeOf(kept, query);
        expect({ seed, story, ...outcome }).toEqual({
          seed,
          story,
          ...outcomeOf(openRepository(clone.dir, options), query),
        });
        seen[outcome.code ? 'errors' : 'answers']++;
      }
    };
    while (story.length < CHANGES_IN_A_STORY) {
      commits.push(clone.git('rev-parse HEAD'), random.pick(clone.git('rev-list --all').split('\n')));
      compare();
      const [name, change] = random.pick(changes);
      story.push(name);
      const mend = change();
      if (mend) compare();
      mend?.();
    }
  }
  expect(Math.min(seen.answers, seen.errors)).toBeGreaterThan(STORIES);
});

test('a repository that is kept open follows a change to another way of storing refs', () => {
  const directory = sandbox.path('migrating.git');
  const become = (fixture) => {
    fs.rmSync(directory, { recursive: true, force: true });
    fs.cpSync(path.join(ROOT, 'test/fixtures', fixture), directory, { recursive: true });
  };
  become('files.git');
  const kept = openRepository(directory, { env });
  const query = ['%(refname) %(*objectname) %(ahead-behind:main)', { sort: '-creatordate', skipBroken: true }];
  for (const fixture of ['files.git', 'migrated.git', 'reftable-sha256.git', 'reftable.git']) {
    become(fixture);
    const outcome = outcomeOf(kept, query);
    expect(outcome).toEqual(outcomeOf(openRepository(directory, { env }), query));
    expect(outcome.printed.length).toBeGreaterThan(0);
  }
});

describe('parsed history', () => {
  const repo = sandbox.init('line', '--bare');
  const ids = repo.importLine(300);
  repo.setRefs({ 'refs/heads/main': ids.at(-1), 'refs/heads/root': ids[0] });
  const COUNTS = ['%(ahead-behind:root)', {}];

  function commitsParsedBy(repository) {
    const parse = jest.spyOn(Commits.prototype, 'parse');
    expect(outcomeOf(repository, COUNTS).printed).toEqual([`${repo.git('rev-list --count root..main')} 0`, '0 0']);
    const count = parse.mock.calls.length;
    parse.mockRestore();
    return count;
  }

  test('is kept, so that only new commits are read', () => {
    const kept = openRepository(repo.dir, { env, cache: false });
    expect([commitsParsedBy(kept), commitsParsedBy(kept)]).toEqual([300, 0]);
    repo.setRefs({ 'refs/heads/main': repo.importLine(120, ids.at(-1)).at(-1) });
    expect(commitsParsedBy(kept)).toBe(120);
  });

  test.each([0, 5000])('is not kept beyond a budget of %i bytes', (memoryBudget) => {
    const kept = openRepository(repo.dir, { env, cache: false, memoryBudget });
    expect([commitsParsedBy(kept), commitsParsedBy(kept)]).toEqual([420, 420]);
  });

  test('is shared by queries that overlap', () => {
    const kept = openRepository(repo.dir, { env, cache: false });
    const suspended = kept.format(COUNTS[0], { patterns: 'refs/heads/*' });
    expect(suspended.next().value).toBe('419 0');
    expect(commitsParsedBy(kept)).toBe(0);
    expect([...suspended]).toEqual(['0 0']);
  });
});

test('tracking counts are kept, and counted again when the branch or its upstream moves', () => {
  const repo = sandbox.init('tracking', '--bare');
  const ids = repo.importLine(20);
  repo.git('config branch.topic.remote .');
  repo.git('config branch.topic.merge refs/heads/main');
  const kept = openRepository(repo.dir, { env, cache: false });
  const askAt = (topic, main) => {
    repo.setRefs({ 'refs/heads/topic': ids[topic], 'refs/heads/main': ids[main] });
    const count = jest.spyOn(DivergenceCounter.prototype, 'count');
    const [track] = kept.format('%(upstream:track)', { patterns: 'refs/heads/topic' });
    const walks = count.mock.calls.length;
    count.mockRestore();
    return [track, walks];
  };
  expect(askAt(15, 10)).toEqual(['[ahead 5]', 1]);
  expect(askAt(15, 10)).toEqual(['[ahead 5]', 0]);
  expect(askAt(10, 15)).toEqual(['[behind 5]', 1]);
  expect(askAt(10, 19)).toEqual(['[behind 9]', 1]);
});
