// Any query over several repositories, paged or not, equals the merge of its answers in each.
const { runInProcess } = require('../support/in-process');
const { seeded } = require('../support/random');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const MEMBERS = ['apple', 'berry', 'cherry', 'date'];
const NAMES = [
  'heads/main',
  'heads/Main2',
  'heads/a',
  'heads/Z',
  'heads/v1.10',
  'heads/v1.9',
  'remotes/origin/main',
  'remotes/origin/a',
  'tags/v1.0',
  'tags/V2.0',
  'tags/a',
];
const members = MEMBERS.map((name, i) => {
  const { below, chance, pick } = seeded(i);
  const repo = sandbox.init(`fleet/${name}`);
  const ids = repo.importCommits([0, 1, 2, 3].map((n) => ({ parents: n ? [n - 1] : [], date: 1500000000 + below(3) })));
  repo.setRefs(
    Object.fromEntries(NAMES.filter((_, n) => n === 0 || chance(0.7)).map((ref) => [`refs/${ref}`, pick(ids)])),
  );
  return { name, repo, ids };
});

const FIELDS = ['refname', 'objectname', 'committerdate', 'numparent'];
function ask(directory, args) {
  const command = [
    '-C',
    sandbox.path(directory),
    ...args,
    '--output=json',
    ...FIELDS.map((field) => `--field=${field}`),
  ];
  const { status, stdout, stderr } = runInProcess(command, { env: sandbox.env });
  expect([args, status, stderr]).toEqual([args, 0, '']);
  return JSON.parse(stdout);
}

const compare = (a, b) => (a < b ? -1 : Number(a > b));

/** The order between refs of different repositories, as docs/queries.md defines it. Zero leaves them in path order. */
function orderOf(command, keys, { ignoresCase, isUnsorted }) {
  if (keys.length === 0 && (isUnsorted || !ignoresCase)) return () => 0;
  const value = (ref, field) => (field === 'refname' && ignoresCase ? ref.refname.toLowerCase() : ref[field]);
  const comparisons = [
    (a, b) => (command === 'branch' ? (b.refname === 'HEAD') - (a.refname === 'HEAD') : 0),
    ...[...keys.toReversed(), ...(ignoresCase ? ['refname'] : [])].map((key) => {
      const field = key.replace('-', '');
      return (a, b) => compare(value(a, field), value(b, field)) * (key === field ? 1 : -1);
    }),
  ];
  return (a, b) => comparisons.reduce((order, next) => order || next(a, b), 0);
}

/** Takes the least of the lists' first refs again and again, so each list keeps its own order. */
function merge(lists, order) {
  const merged = [];
  for (let open; (open = lists.filter((list) => list.length > 0)).length > 0;)
    merged.push(open.reduce((least, list) => (order(list[0], least[0]) < 0 ? list : least)).shift());
  return merged;
}

test.each([0, 1, 2, 3])('random queries, batch %i', (batch) => {
  for (let seed = batch * 25; seed < batch * 25 + 25; seed++) {
    const { below, chance, pick, some } = seeded(seed);
    for (const { repo, ids } of members) repo.write('HEAD', chance(0.4) ? `${pick(ids)}\n` : 'ref: refs/heads/main\n');
    const view = pick([['branch'], ['branch'], ['branch', '--all'], ['branch', '--remotes'], ['tag'], ['list']]);
    const [ignoresCase, isUnsorted] = [chance(0.2), chance(0.2)];
    const keys = some(0, 2, () => pick(['', '-']) + pick(FIELDS));
    const args = [
      ...view,
      ...(isUnsorted ? ['--no-sort'] : []),
      ...keys.map((key) => `--sort=${key}`),
      ...(ignoresCase ? ['--ignore-case'] : []),
      ...some(0, 1, () => pick(['--merged=main', '--contains=HEAD', '--where=numparent=1', '--exclude=*a'])),
    ];
    const count = chance(0.3) ? 1 + below(8) : 0;
    const alone = MEMBERS.map((name) => ask(`fleet/${name}`, args).refs.map((ref) => ({ repository: name, ...ref })));
    const expected = merge(alone, orderOf(view[0], keys, { ignoresCase, isUnsorted })).slice(0, count || undefined);

    const many = [...args, '--repos=*', '--field=repository', `--count=${count}`];
    expect([seed, many, ask('fleet', many).refs]).toEqual([seed, many, expected]);
    const paged = [];
    for (let cursor = ''; cursor !== null;) {
      const page = ask('fleet', [...many, `--page-size=${1 + below(9)}`, `--cursor=${cursor}`]);
      paged.push(...page.refs);
      cursor = page.nextCursor;
    }
    expect([seed, many, paged]).toEqual([seed, many, expected]);
  }
});
