// What a ref store says of a tag's target is a hint, and the objects are the facts.
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const HEADER = '# pack-refs with: peeled fully-peeled sorted \n';

function tagged(name) {
  const repo = sandbox.init(name);
  const [first, second] = [repo.commit(), repo.commit()];
  repo.git(`tag -m v1 v1 ${first}`);
  const tag = repo.git('rev-parse v1');
  fs.rmSync(repo.path('refs/tags/v1'));
  return { repo, first, second, tag };
}

function expectTagToBeFound(repo) {
  for (const filter of ['--points-at=main~1', '--no-contains=main', '--merged=main~1'])
    expect(repo.output(`tag ${filter}`)).toBe('v1\n');
  expect(repo.output('tag --points-at=main')).toBe('');
}

test('packed refs that claim to be fully peeled and are not, as after a migration', () => {
  const { repo, first, tag } = tagged('unpeeled');
  repo.write('packed-refs', `${HEADER}${tag} refs/tags/v1\n`);
  expectTagToBeFound(repo);
  expect(repo.output('list --format=%(describe:abbrev=0)%(*objectname)')).toBe(`v1\nv1${first}\n`);
});

test('a reftable that a migration wrote', () => {
  fs.cpSync(`${__dirname}/../fixtures/migrated.git`, sandbox.path('migrated.git'), { recursive: true });
  const repo = sandbox.at('migrated.git');
  expectTagToBeFound(repo);
  expect(repo.output('list --format=%(describe:abbrev=0)')).toBe('v1\nv1\n');
});

test('a wrong peeled id misleads no filter, and is shown where Git shows it', () => {
  const { repo, second, tag } = tagged('stale');
  repo.write('packed-refs', `${HEADER}${tag} refs/tags/v1\n^${second}\n`);
  expectTagToBeFound(repo);
  expect(repo.output('tag --format=%(*objectname)')).toBe(`${second}\n`);
});

test('--points-at fails on a packed ref whose object is missing', () => {
  const { repo } = tagged('missing');
  repo.write('packed-refs', `${HEADER}${'1'.repeat(40)} refs/tags/v1\n`);
  expect(repo.refsift('tag --points-at=main').stderr).toBe("fatal: malformed object at 'refs/tags/v1'\n");
});

test("a tag that lies about its target's type leads to no commit", () => {
  const { repo, tag } = tagged('liar');
  repo.write('refs/tags/liar', repo.object('tag', `object ${tag}\ntype commit\ntag liar\n\n`));
  expect(repo.refsift('tag --merged=main')).toEqual({
    status: 0,
    stdout: '',
    stderr: `error: Object ${tag} not a commit\n`,
  });
  expect(repo.refsift('tag --contains=liar').stderr).toBe(
    `error: Object ${tag} not a commit\nerror: no such commit liar\n`,
  );
  expect(repo.refsift('tag --format=%(*objecttype)').stderr).toBe(
    `error: object ${tag} is a commit, not a tag\nfatal: bad tag\n`,
  );
});
