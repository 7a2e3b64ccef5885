// Dates that Git's own commands would not write, but that imported histories have.
const { openRepository } = require('../..');
const { essentials, lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

/** One branch for each `{ name: 'seconds zone' }`. */
function repositoryWith(name, stamps, person = 'Kim <kim@example.com>') {
  const repo = sandbox.init(name);
  addBranches(repo, stamps, person);
  return repo;
}

function addBranches(repo, stamps, person = 'Kim <kim@example.com>') {
  const tree = repo.object('tree', '');
  for (const [branch, stamp] of Object.entries(stamps)) {
    const text = `tree ${tree}\nauthor ${person} ${stamp}\ncommitter ${person} ${stamp}\n\nimported\n`;
    repo.write(`refs/heads/${branch}`, `${repo.object('commit', text)}\n`);
  }
}

const single = sandbox.init('single');
const shortNames = (repo, options) => lines(repo.output(`list --format=%(refname:short) ${options}`));

describe('a typed date', () => {
  test.each([
    ['1400000000 +0530', '2014-05-13T22:23:20+05:30'],
    ['1400000000 -0000', '2014-05-13T16:53:20Z'],
    ['1400000000 +051800', '2014-05-13T16:53:20Z'],
    ['1400000000 -2400', '2014-05-13T16:53:20Z'],
    ['1400000000 +0160', '2014-05-13T16:53:20Z'],
    ['0 -0030', '1969-12-31T23:30:00-00:30'],
    ['-1 +0000', '1969-12-31T23:59:59Z'],
    ['-60000000000 +0100', '0068-09-03T14:20:00+01:00'],
    ['-62167219201 +0000', '-000001-12-31T23:59:59Z'],
    ['253402300799 +0100', '+010000-01-01T00:59:59+01:00'],
    ['8640000000000 +0100', '+275760-09-13T00:00:00Z'],
  ])('of %s is %s', (stamp, date) => {
    addBranches(single, { only: stamp });
    expect(JSON.parse(single.output('list --output=jsonl --field=date=creatordate'))).toEqual({ date });
    expect([...openRepository(single.dir).refs({ fields: ['creatordate'] })]).toEqual([{ creatordate: date }]);
    expect(Date.parse(date) / 1000).toBe(parseInt(stamp, 10));
  });

  test('is null past the end of JavaScript dates, where :unix still has every digit', () => {
    addBranches(single, { only: '9007199254740993 +0000' });
    const fields = '--field=date=creatordate --field=unix=creatordate:unix';
    expect(JSON.parse(single.output(`list --output=jsonl ${fields}`))).toEqual({
      date: null,
      unix: '9007199254740993',
    });
    expect(single.output(`list --output=csv ${fields}`)).toBe('date,unix\r\n,9007199254740993\r\n');
  });
});

describe('before 1970', () => {
  const repo = repositoryWith('old', { a: '5 +0000', b: '-100 +0000', c: '0 -0100', d: '-200000 +0000' });
  const typed = (options) => JSON.parse(repo.output(`list --output=json --field=name=refname:short ${options}`));

  test('formats work in structured output', () => {
    expect(typed('--field=day=creatordate:short --field=raw=creatordate:raw-local refs/heads/d').refs).toEqual([
      { name: 'd', day: '1969-12-29', raw: '-200000 -0500' },
    ]);
  });

  test('pages follow the order of time', () => {
    const names = [];
    for (let cursor = ''; cursor !== null;) {
      const page = typed(`--sort=creatordate --page-size=1 --cursor=${cursor}`);
      names.push(...page.refs.map(({ name }) => name));
      cursor = page.nextCursor;
    }
    expect(names).toEqual(['d', 'b', 'c', 'a']);
  });

  test('--since and --until go by the stored moment', () => {
    expect(shortNames(repo, '--until=1969-12-31T23:59:59Z')).toEqual(['b', 'd']);
    expect(shortNames(repo, '--since=@-100 --until=@0')).toEqual(['b', 'c']);
  });
});

describe("Git's text", () => {
  const listing = (option) => essentials(single.refsift(['for-each-ref', option]));

  test.each([
    ['-1 +0000', '||'],
    ['-100 +0100', '18446744073709551516|18446744073709551516 +0100|in the future'],
    ['9223372036854775807 +0000', '9223372036854775807|9223372036854775807 +0000|in the future'],
    ['18446744073709551616 +0000', '||'],
    ['5 +99999999999999999999', '||'],
    ['\xa05 +0100', '0|0 +0000|54 years ago'],
    ['\v5\f-0100', '5|5 -0100|54 years ago'],
  ])('reads %j as Git 2.56 does', (stamp, expected) => {
    addBranches(single, { only: stamp });
    expect(listing('--format=%(authordate:unix)|%(authordate:raw)|%(authordate:relative)').stdout).toBe(
      `${expected}\n`,
    );
  });

  test.each([
    ['-100 +0000', '--format=%(creatordate)', 'Timestamp too large for this system: 18446744073709551516'],
    ['-100 -0100', '--format=%(creatordate:iso)', 'Timestamp too large for this system: 18446744073709547916'],
    ['-100 +0100', '--format=%(creatordate:short)', 'Timestamp+tz too large: 18446744073709551516 +0100'],
    ['-100 +0100', '--format=%(creatordate:raw-local)', 'Timestamp too large for this system: 18446744073709551516'],
    ['-100 +0000', '--sort=creatordate', 'Timestamp too large for this system: 18446744073709551516'],
    ['0 -0030', '--sort=creatordate', 'Timestamp before Unix epoch: 0 -030'],
  ])('fails on %s under %s', (stamp, option, message) => {
    addBranches(single, { only: stamp });
    expect(listing(option)).toEqual({ status: 128, stdout: '', messages: [`fatal: ${message}`] });
  });

  test.each(['<Kim> <kim@example.com>', 'Kim <kim@example.com>x', 'Kim', 'Kim <a> 7 +0100 <b>'])(
    'finds the date after %j',
    (person) => {
      addBranches(single, { only: '1300000000 +0200' }, person);
      single.expectLikeGit(['for-each-ref', '--format=%(authordate:raw)|%(committerdate:raw)']);
    },
  );
});

describe('with a commit-graph', () => {
  const repo = repositoryWith('graph', { far: `${2 ** 34 + 5} +0000`, middle: '1200000000 +0000' });
  addBranches(repo, { twice: '1300000000 +0000' }, '<Kim> <kim@example.com>');
  const filler = Array.from({ length: 1500 }, (_, i) => `refs/heads/a${i}`);
  repo.writePackedRefs(filler, repo.commit());
  repo.git('commit-graph write --reachable');

  test.each([
    '--sort=-committerdate --count=2',
    '--sort=creatordate --count=2',
    '--no-merged=main --sort=committerdate',
  ])('%s goes by the commits', (options) => {
    repo.expectLikeGit(`for-each-ref --format=%(refname) ${options}`);
  });

  test('so do --since and --until', () => {
    expect(shortNames(repo, '--since=2500-01-01')).toEqual(['far']);
    expect(shortNames(repo, '--no-merged=main --until=1971-01-01')).toEqual(['twice']);
  });
});
