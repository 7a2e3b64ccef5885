// The filters that Git does not have.
const { sampleRepository, withRefs } = require('../support/samples');
const { lines, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

describe('--since and --until', () => {
  const dated = sandbox.init('dated');
  const DATES = {
    old: '2023-01-31T23:30:00-05:00',
    summer: '2023-08-14T18:13:20-04:00',
    recent: '2023-11-13T12:00:00-05:00',
  };
  const ids = dated.importCommits(Object.values(DATES).map((date) => ({ parents: [], date: Date.parse(date) / 1000 })));
  dated.setRefs({
    ...Object.fromEntries(Object.keys(DATES).map((name, i) => [`refs/tags/${name}`, ids[i]])),
    'refs/tags/tree': `${ids[0]}^{tree}`,
  });

  test.each([
    [['--until=2023-01-31'], ['old']],
    [['--since=2023-02-01'], ['recent', 'summer']],
    [['--since=2023-02-01T04:30:00Z', '--until=2023-02-01 05:30+01:00'], ['old']],
    [['--since=3 months ago'], ['recent', 'summer']],
    [['--since=2.months.ago'], ['recent']],
    [['--until=1 month, 2 weeks ago'], ['old', 'summer']],
    [['--since=yesterday', '--until=now'], ['recent']],
    [['--since=today'], []],
  ])('%j', (args, expected) => {
    expect(lines(dated.output(['tag', ...args]))).toEqual(expected);
  });

  test.each(['', 'soon', '3 months', '3 fortnights ago', 'ago', '2023-02-30', '01/02/2023', '2023-01-01T25:00'])(
    '%j is an error',
    (date) => {
      expect(dated.refsift(['list', `--since=${date}`])).toEqual({
        status: 128,
        stdout: '',
        stderr: expect.stringContaining(`cannot read the date '${date}' for --since`),
      });
    },
  );
});

test('--gone keeps the branches whose upstream was deleted', () => {
  expect(repo.names('--gone')).toEqual(['refs/heads/merged']);
});

test('--skip-broken warns of a missing object, also behind a tag, and goes on', () => {
  const broken = sampleRepository(sandbox, 'broken');
  const expected = broken.output('list');
  const missing = '1'.repeat(40);
  broken.write('refs/heads/lost', missing);
  broken.write('refs/tags/lost', broken.object('tag', `object ${missing}\ntype commit\ntag lost\n\n`));
  expect(broken.refsift('list').status).toBe(128);
  const stderr = ['heads', 'tags']
    .map((kind) => `warning: ignoring refs/${kind}/lost: missing object ${missing}\n`)
    .join('');
  expect(broken.refsift('list --skip-broken')).toEqual({ status: 0, stdout: expected, stderr });
});

test('--case-clones finds collisions in whole names and in directories', () => {
  const clones = ['Feature/a', 'Fix', 'MAIN', 'Main', 'feature/b', 'fix/x', utf8('É'), utf8('é')].map(
    (name) => `refs/heads/${name}`,
  );
  const innocent = ['refs/heads/Alone/a', 'refs/heads/Alone/b', 'refs/heads/features', 'refs/tags/main'];
  const made = withRefs(sandbox, 'clones', [...clones, ...innocent]);
  expect(made.names('--case-clones')).toEqual(clones);
  expect(made.output('branch --case-clones --list feature/*')).toBe('  feature/b\n');
});
