// A repeated query may be given its last answer, but only where running it would give the same.
const fs = require('node:fs');
const { faultsOf, faultyFs, withFault } = require('../support/faulty-fs');
const { lines, NOW, ROOT, useSandbox } = require('../support/sandbox');

jest.doMock('node:fs', () => faultyFs);
const { openRefList, openRepositories, openRepository } = require('../../lib/index');
const { askUntilReused, watched } = require('../support/reuse');

const sandbox = useSandbox();
let made = 0;

/** `main` has three commits and tracks `old`, which is at the first and is packed. Each has a home of its own. */
function sample() {
  const repo = sandbox.init(`repo-${made++}`);
  const ids = [repo.commit('first')];
  repo.git('branch old');
  repo.git('pack-refs --all');
  ids.push(repo.commit('second'), repo.commit('third'));
  repo.git('branch -q -u old');
  const env = { ...sandbox.env, HOME: `${repo.dir}-home` };
  const open = (options) => openRepository(repo.dir, { env, ...options });
  return { repo, ids, env, open };
}

function outcomeOf(repository, format, query) {
  try {
    return [...repository.format(format, query)];
  } catch (error) {
    return error.code ?? error;
  }
}

/** Leaves the file's inode and its modification time as they were. */
function rewrite(file, change) {
  const { atime, mtime } = fs.statSync(file);
  fs.chmodSync(file, 0o644);
  fs.writeFileSync(file, change(fs.readFileSync(file, 'latin1')), 'latin1');
  fs.utimesSync(file, atime, mtime);
}

const IDS = '%(refname) %(objectname:short)';
const ABBREV = '[core]\nabbrev = 20\n';
const looseObject = (repo, id) => repo.path(`objects/${id.slice(0, 2)}/${id.slice(2)}`);

/** [what changes, a format that shows it, the change, anything to do beforehand, the query's options] */
const CHANGES = [
  ['a new loose ref', IDS, ({ repo }) => repo.git('branch new')],
  ['a new directory of refs', IDS, ({ repo }) => repo.git('update-ref refs/notes/a HEAD')],
  ['a deleted ref', IDS, ({ repo }) => repo.git('update-ref -d refs/heads/old')],
  ['a loose ref, in place', IDS, ({ repo, ids }) => rewrite(repo.path('refs/heads/main'), () => `${ids[1]}\n`)],
  [
    'the end of a loose ref',
    IDS,
    ({ repo }) => fs.appendFileSync(repo.path('refs/heads/bare'), 'x'),
    ({ repo, ids }) => repo.write('refs/heads/bare', ids[0]),
  ],
  [
    'packed-refs, in place',
    IDS,
    ({ repo, ids }) => rewrite(repo.path('packed-refs'), (text) => text.replaceAll(ids[0], ids[1])),
  ],
  [
    'a first packed-refs',
    IDS,
    ({ repo, ids }) => repo.writePackedRefs(['refs/heads/a'], ids[0]),
    ({ repo }) => fs.rmSync(repo.path('packed-refs')),
  ],
  ['HEAD', '%(HEAD)', ({ repo }) => repo.git('switch -q old')],
  [
    'a link that is a ref',
    '%(symref)',
    ({ repo }) => {
      fs.rmSync(repo.path('HEAD'));
      fs.symlinkSync('refs/heads/old', repo.path('HEAD'));
    },
    ({ repo }) => repo.git('-c core.preferSymlinkRefs symbolic-ref HEAD refs/heads/main'),
    { includeRootRefs: true },
  ],
  ["the repository's config", '%(upstream)', ({ repo }) => repo.git('branch --unset-upstream')],
  ["a new config of the user's", IDS, ({ env }) => sandbox.write(`${env.HOME}/.gitconfig`, ABBREV)],
  [
    'an empty included config',
    IDS,
    ({ repo }) => rewrite(repo.path('more'), () => ABBREV),
    ({ repo }) => {
      repo.write('more', '');
      repo.git('config include.path more');
    },
  ],
  ['a variable', IDS, ({ env }) => (env.GIT_CONFIG_PARAMETERS = "'core.abbrev=20'")],
  ['the time zone', '%(committerdate:iso-local)', ({ env }) => (env.TZ = 'JST-9')],
  [
    'a replace ref',
    '%(subject)',
    ({ repo, ids }) => repo.git(`replace ${ids[2]} ${ids[1]}`),
    undefined,
    { patterns: 'refs/heads' },
  ],
  ['a graft', '%(upstream:track)', ({ repo, ids }) => repo.write('info/grafts', `${ids[2]} ${ids[0]}\n`)],
  ['shallowness', '%(upstream:track)', ({ repo, ids }) => repo.write('shallow', `${ids[1]}\n`)],
  [
    'the mailmap',
    '%(authorname:mailmap)',
    ({ repo }) => sandbox.write(`${repo.dir}/.mailmap`, 'Other <tester@example.com>\n'),
  ],
  ['a new worktree', '%(worktreepath)', ({ repo }) => repo.git(`worktree add -q ${repo.dir}-tree old`)],
  ['a lost object', '%(subject)', ({ repo, ids }) => fs.rmSync(looseObject(repo, ids[2]))],
  [
    'a damaged object',
    '%(subject)',
    ({ repo, ids }) => rewrite(looseObject(repo, ids[2]), (text) => [...text].reverse().join('')),
  ],
  ['the way that objects are stored', '%(objectsize:disk)', ({ repo }) => repo.git('repack -adq')],
  ['a lost repository', IDS, ({ repo }) => fs.rmSync(repo.path('objects'), { recursive: true })],
];

test.each(CHANGES.map(([name, format, change, prepare, query]) => ({ name, format, change, prepare, query })))(
  'a kept answer does not survive $name',
  ({ format, change, prepare, query }) => {
    const scene = sample();
    prepare?.(scene);
    const [kept, unused] = [scene.open(), scene.open()];
    const before = outcomeOf(scene.open(), format, query);
    expect(askUntilReused(() => outcomeOf(kept, format, query))).toEqual({
      outcomes: [before, before, before],
      wasReused: true,
    });
    change(scene);
    const after = outcomeOf(unused, format, query);
    expect(after).not.toEqual(before);
    expect(outcomeOf(kept, format, query)).toEqual(after);
  },
);

test('a kept answer does not survive a new reftable', () => {
  const directory = sandbox.path('reftable.git');
  fs.cpSync(`${ROOT}/test/fixtures/reftable.git`, directory, { recursive: true });
  const list = `${directory}/reftable/tables.list`;
  const tables = fs.readFileSync(list, 'latin1');
  const open = () => openRepository(directory, { env: sandbox.env });
  const all = outcomeOf(open(), IDS);
  rewrite(list, () => `${lines(tables)[0]}\n`);
  const kept = open();
  const { outcomes, wasReused } = askUntilReused(() => outcomeOf(kept, IDS));
  expect(wasReused).toBe(true);
  expect(outcomes.at(-1)).not.toEqual(all);
  rewrite(list, () => tables);
  expect(outcomeOf(kept, IDS)).toEqual(all);
});

test('a kept answer does not survive a new repository that a glob matches', () => {
  sandbox.init('fleet/a').commit();
  const kept = openRepositories('fleet/*', { env: sandbox.env, cwd: sandbox.root });
  const ask = () => outcomeOf(kept, '%(repository)');
  expect(askUntilReused(ask).wasReused).toBe(true);
  sandbox.init('fleet/b').commit();
  expect(ask()).toEqual(['fleet/a', 'fleet/b']);
});

test('a kept answer does not survive a change of user', () => {
  const kept = sample().open();
  expect(askUntilReused(() => outcomeOf(kept, IDS)).wasReused).toBe(true);
  const user = jest.spyOn(process, 'geteuid').mockReturnValue(process.geteuid() + 1);
  const outcome = outcomeOf(kept, IDS);
  user.mockRestore();
  expect(outcome).toBe('UNSAFE_REPOSITORY');
});

test('loose refs that were read by relative paths are not looked for in another clone', () => {
  const { repo, ids, open } = sample();
  fs.cpSync(repo.dir, `${repo.dir}-twin`, { recursive: true });
  const [kept, start] = [open(), process.cwd()];
  const ask = () => outcomeOf(kept, '%(objectname)', { patterns: 'refs/heads/main' });
  try {
    process.chdir(repo.dir);
    expect(askUntilReused(ask).wasReused).toBe(true);
    process.chdir(`${repo.dir}-twin`);
    repo.setRefs({ 'refs/heads/main': ids[0] });
    expect(ask()).toEqual([ids[0]]);
  } finally {
    process.chdir(start);
  }
});

test('a kept answer survives work that changes nothing that the query read', () => {
  const { repo, open } = sample();
  const kept = open();
  const ask = () => outcomeOf(kept, IDS, { patterns: 'refs/heads/' });
  const { outcomes } = askUntilReused(ask);
  repo.git('tag unrelated');
  repo.git('read-tree HEAD');
  expect(watched(ask)).toEqual({ outcome: outcomes[0], wasReused: true });
});

describe('each kind of result', () => {
  const { repo, ids, open } = sample();
  repo.write('refs/heads/caf\xe9', `${ids[1]}\n`);
  const fields = ['refname', 'objectsize', 'HEAD', 'tag', 'track=upstream:track', 'committerdate'];
  const { nextCursor: cursor } = open().page({ pageSize: 1 });

  test.each([
    [
      'records',
      (source) => [...source.refs({ fields })],
      (records) => (records[1].track.ahead = records[0].refname = 9),
    ],
    ['later pages', (source) => source.page({ pageSize: 1, cursor }), ({ refs }) => (refs.pop().subject = '')],
    ['lines', (source) => [...source.format('%(refname)%00%(contents)')], (found) => found.pop()],
    ['bytes', (source) => [...source.render()], ([chunk]) => chunk.fill(0)],
  ])('%s come back whole, whatever a caller did with them', (_, ask, spoil) => {
    const [kept, expected] = [open(), ask(open())];
    const askAndSpoil = () => {
      const result = ask(kept);
      expect(result).toStrictEqual(expected);
      spoil(result);
    };
    expect(askUntilReused(askAndSpoil).wasReused).toBe(true);
    expect(watched(askAndSpoil).wasReused).toBe(true);
  });

  test('queries that differ in anything do not share an answer', () => {
    const asks = [
      (source) => [...source.format('%(refname)')],
      (source) => [...source.format('%(refname)', { quote: 'shell' })],
      (source) => [...source.format('%(refname)', { sort: '-refname' })],
      (source) => [...source.format('%(subject)')],
      (source) => [...source.render({ format: '%(refname)', nulTerminated: true })],
      (source) => [...source.refs({ fields: ['refname'] })],
      (source) => [...source.refs({ fields: ['name=refname'] })],
    ];
    const kept = open();
    const reused = asks.map((ask) => askUntilReused(() => ask(kept)).outcomes);
    expect(reused).toEqual(asks.map((ask) => Array(3).fill(ask(open()))));
  });

  test('an iteration that was left early is not taken for the whole answer', () => {
    const kept = open();
    const all = outcomeOf(kept, IDS);
    const [first] = kept.format(IDS);
    expect([first, outcomeOf(kept, IDS)]).toEqual([all[0], all]);
  });

  test('closing the repository ends an iteration of a kept answer', () => {
    const kept = open();
    expect(askUntilReused(() => outcomeOf(kept, IDS)).wasReused).toBe(true);
    const unfinished = kept.format(IDS);
    unfinished.next();
    kept.close();
    expect(() => unfinished.next()).toThrow(expect.objectContaining({ code: 'CLOSED' }));
  });

  test('a list of refs has kept answers too', () => {
    const list = openRefList(`${ids[0]}\trefs/tags/v1\n`, { env: sandbox.env });
    const { outcomes, wasReused } = askUntilReused(() => outcomeOf(list, '%(refname)'));
    expect([outcomes.at(-1), wasReused]).toEqual([['refs/tags/v1'], true]);
  });
});

describe('a query runs every time if it', () => {
  const isEverReused = (ask) => askUntilReused(ask).wasReused;

  test.each([
    ['shows a relative date', (source) => [...source.format('%(committerdate:relative)')]],
    ['is given a relative date', (source) => [...source.refs({ since: '2 years ago' })]],
    ['starts a cursor, which holds the time', (source) => source.page({ pageSize: 1 })],
  ])('%s', (_, ask) => {
    const { env, open } = sample();
    delete env.GIT_TEST_DATE_NOW;
    const now = jest.spyOn(Date, 'now').mockReturnValue(NOW * 1000);
    const kept = open();
    const { outcomes, wasReused } = askUntilReused(() => ask(kept));
    now.mockReturnValue((NOW + 1000 * 86400) * 1000);
    const [later, expected] = [ask(kept), ask(open())];
    now.mockRestore();
    expect([wasReused, later]).toEqual([false, expected]);
    expect(later).not.toEqual(outcomes[0]);
  });

  test('warns', () => {
    const { repo, open } = sample();
    repo.write('refs/heads/broken', 'nonsense\n');
    const onWarning = jest.fn();
    const kept = open({ onWarning });
    const { outcomes } = askUntilReused(() => outcomeOf(kept, IDS));
    expect(onWarning.mock.calls).toEqual(outcomes.map(() => ['ignoring broken ref refs/heads/broken']));
  });

  test('fails in one repository of several', () => {
    const kept = openRepositories([sample().repo.dir, sandbox.path('absent')], { env: sandbox.env });
    const { outcomes } = askUntilReused(() => outcomeOf(kept, IDS));
    expect(new Set(outcomes)).toEqual(new Set(['NOT_A_REPOSITORY']));
  });

  test('runs a program', () => {
    const { repo, open } = sample();
    const signature = 'gpgsig -----BEGIN PGP SIGNATURE-----\n -----END PGP SIGNATURE-----\n\n';
    const signed = repo.object('commit', repo.git('cat-file commit HEAD').replace('\n\n', `\n${signature}`));
    repo.setRefs({ 'refs/heads/signed': signed });
    const calls = sandbox.write('gpg-calls', '');
    repo.git(['config', 'gpg.program', sandbox.write('fake-gpg', `#!/bin/sh\necho >>"${calls}"\n`, 0o755)]);
    const kept = open();
    const { outcomes } = askUntilReused(() => outcomeOf(kept, '%(signature:grade)'));
    expect(fs.statSync(calls).size).toBe(outcomes.length);
  });

  test('reads a pipe', () => {
    const { env, open } = sample();
    sandbox.run('mkfifo', [(env.GIT_CONFIG_GLOBAL = sandbox.path('pipe'))]);
    const kept = open();
    expect(isEverReused(() => [...kept.refs()])).toBe(false);
  });

  test('uses the cache, which must learn that its entry is still wanted', () => {
    const { repo, env, open } = sample();
    repo.setRefs({ 'refs/heads/long': repo.importLine(300).at(-1) });
    env.REFSIFT_CACHE_DIR = `${repo.dir}-cache`;
    open().cache.build();
    const kept = open();
    expect(isEverReused(() => [...kept.refs({ contains: 'long~299' })])).toBe(false);
  });

  test('shares a descriptor that another query opened', () => {
    const { repo, ids, open } = sample();
    repo.writePackedRefs(
      Array.from({ length: 3000 }, (_, i) => `refs/tags/${i}`),
      ids[0],
    );
    const kept = open();
    const ask = () => [...kept.format('%(refname)', { patterns: 'refs/tags/2999' })];
    const unfinished = open().refs();
    unfinished.next();
    expect(isEverReused(ask)).toBe(false);
    unfinished.return();
    expect(isEverReused(ask)).toBe(true);
  });

  test.each([0, 100_000])('does not fit a budget of %i bytes', (memoryBudget) => {
    const kept = sample().open({ memoryBudget });
    expect(isEverReused(() => [...kept.refs()])).toBe(false);
  });
});

test('only the answers of the latest queries are kept', () => {
  const kept = sample().open();
  const ask = (number) => () => [...kept.format(String(number))];
  for (let number = 0; number <= 64; number++) askUntilReused(ask(number));
  expect([1, 64, 0].map((number) => watched(ask(number)).wasReused)).toEqual([true, true, false]);
});

test.each([
  ['recorded', 1],
  ['checked', 2],
])('a file operation that fails while an answer is %s leaves no wrong answer and no open file', (_, asksBefore) => {
  const { repo, open } = sample();
  repo.git('repack -adq');
  const FORMAT = '%(refname) %(subject) %(upstream:track)';
  const expected = outcomeOf(open(), FORMAT);
  const askWith = (fault) => {
    const kept = open();
    for (let i = 0; i < asksBefore; i++) outcomeOf(kept, FORMAT);
    return { kept, ...withFault(fault, () => ({ outcome: outcomeOf(kept, FORMAT) })) };
  };
  const { operations } = askWith({});
  expect(operations.length).toBeGreaterThan(30);
  for (const [at, operation] of operations.entries())
    for (const fault of faultsOf(operation))
      for (const lasts of [false, true]) {
        const { kept, outcome, openFiles } = askWith({ fault, at, lasts });
        expect([expected, 'IO_ERROR', 'DAMAGED_FILE', 'BAD_CONFIG']).toContainEqual(outcome);
        expect([openFiles, outcomeOf(kept, FORMAT)]).toEqual([0, expected]);
      }
});
