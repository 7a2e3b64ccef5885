const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
// Always the synchronous library: one test acts between two refs, and refsift/promises would have read ahead.
const { openRepository } = require('../../dist/index.js');
const { CLI, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const QUERY = 'for-each-ref --contains=middle --format=%(refname)|%(upstream:track)';
const files = (pattern = /./) =>
  fs.existsSync(sandbox.path('cache'))
    ? fs
        .readdirSync(sandbox.path('cache'), { recursive: true })
        .map((name) => sandbox.path('cache', name))
        .filter((file) => fs.statSync(file).isFile() && pattern.test(file))
    : [];
const layers = () => files(/\.graph$/);
const cachedCommits = (repo) =>
  [...repo.output('cache status').matchAll(/(\d+) commits/g)].map((match) => Number(match[1]));

let made = 0;
function longHistory(length = 3000) {
  const repo = sandbox.init(`repo-${made++}`, '--bare');
  const octopusEvery = 100;
  const ids = repo.importCommits(
    Array.from({ length }, (_, i) => ({ parents: i % octopusEvery === 9 ? [i - 1, i - 4, i - 7] : i ? [i - 1] : [] })),
  );
  repo.setRefs({ 'refs/heads/main': ids.at(-1), 'refs/heads/middle': ids[length / 2], 'refs/heads/early': ids[5] });
  return Object.assign(repo, { ids });
}

function expectGitToAcceptCache(repo) {
  const objectDir = path.resolve(layers()[0], '../../..');
  expect(
    repo.tryGit(`commit-graph verify --object-dir=${objectDir}`, {
      env: { GIT_ALTERNATE_OBJECT_DIRECTORIES: objectDir },
    }),
  ).toMatchObject({ status: 0, stderr: '' });
}

beforeEach(() => fs.rmSync(sandbox.path('cache'), { recursive: true, force: true }));

test('a query that parses many commits leaves a graph that Git verifies, and that holds no path', () => {
  const repo = longHistory();
  repo.expectLikeGit(QUERY);
  expect(cachedCommits(repo)).toEqual([3000]);
  expectGitToAcceptCache(repo);
  for (const file of files()) expect(fs.readFileSync(file, 'latin1')).not.toContain(sandbox.root);
});

test('a clone at another path finds the cache after it has been moved', () => {
  const repo = longHistory();
  expect(repo.output('cache build')).toBe('3000 commits added\n');
  repo.git('clone -q --bare . ../other-path');
  fs.renameSync(sandbox.path('cache'), sandbox.path('restored'));
  expect(sandbox.at('other-path').output('cache build', { env: { REFSIFT_CACHE_DIR: sandbox.path('restored') } })).toBe(
    '0 commits added\n',
  );
});

test('new commits add a layer, and small layers merge', () => {
  const repo = longHistory();
  repo.output('cache build');
  const [base] = layers();
  for (const count of [300, 200]) {
    repo.setRefs({ 'refs/heads/main': repo.importLine(count, repo.git('rev-parse main')).at(-1) });
    expect(repo.output('cache build')).toBe(`${count} commits added\n`);
    expect(layers()).toHaveLength(2);
    expect(layers()).toContain(base);
    expectGitToAcceptCache(repo);
  }
  repo.expectLikeGit(QUERY);
});

test("commits beyond the repository's own stale graph are cached with it", () => {
  const repo = longHistory(200);
  repo.git('commit-graph write --reachable');
  repo.setRefs({ 'refs/heads/main': repo.importLine(1500, repo.ids.at(-1)).at(-1) });
  repo.expectLikeGit(QUERY);
  expectGitToAcceptCache(repo);
  expect(repo.output('cache build')).toBe('0 commits added\n');
});

test('rewritten history and garbage collection change no answer, and a pruned commit is missing', () => {
  const repo = longHistory();
  repo.expectLikeGit(QUERY);
  repo.setRefs({ 'refs/heads/main': repo.importLine(20, repo.ids[100]).at(-1) });
  expect(repo.expectLikeGit(QUERY)).toBe('refs/heads/middle|\n');
  repo.git('-c gc.writeCommitGraph=false gc -q --prune=now');
  repo.write('refs/heads/pruned', `${repo.ids.at(-1)}\n`);
  expect(repo.names('--contains=middle')).toEqual(['refs/heads/middle']);
  expect(repo.refsift(`list --contains=${repo.ids.at(-1)}`).stderr).toMatch(/^error: no such commit/);
});

test('it is neither used nor written under shallow, graft or replace rules', () => {
  const repo = longHistory();
  repo.output('cache build');
  const before = files().map((file) => fs.statSync(file).mtimeMs);
  repo.git(`clone -q --bare --depth=1200 --no-single-branch file://${repo.dir} ../shallow`);
  const shallow = sandbox.at('shallow');
  for (const deepen of ['--deepen=50', '--deepen=400']) {
    shallow.expectLikeGit('for-each-ref --merged=main');
    shallow.git(`fetch -q ${deepen}`);
  }
  repo.write('info/grafts', `${repo.ids[2000]}\n`);
  expect(repo.names('--merged=main')).toEqual(['refs/heads/main']);
  repo.git('replace --convert-graft-file');
  expect(repo.names('--merged=main refs/heads')).toEqual(['refs/heads/main']);
  expect(files().map((file) => fs.statSync(file).mtimeMs)).toEqual(before);
  shallow.git('fetch -q --unshallow');
  expect(shallow.expectLikeGit('for-each-ref --merged=main')).toContain('refs/heads/early');
});

test.each([
  ['a flipped bit', (contents) => contents.map((byte, i) => (i === contents.length >> 1 ? byte ^ 1 : byte))],
  ['truncation', (contents) => contents.subarray(0, 2000)],
  ['emptiness', () => ''],
])('after %s the answer is right and the cache heals', (_, damage) => {
  const repo = longHistory();
  const expected = repo.output(QUERY);
  fs.writeFileSync(layers()[0], damage(fs.readFileSync(layers()[0])));
  expect(repo.output('cache status')).toContain('damaged');
  expect(repo.output(QUERY)).toBe(expected);
  expect(cachedCommits(repo)).toEqual([3000]);
});

test('a cache that cannot be written is no error, except when asked for', () => {
  const repo = longHistory();
  const env = { REFSIFT_CACHE_DIR: `${sandbox.write('a-file', '')}/below` };
  repo.expectLikeGit(QUERY, { env });
  expect(repo.refsift('cache build', { env }).stderr).toMatch(/^fatal: cannot mkdir .*Not a directory\n$/);
});

test.each([1, 2])('a writer killed halfway through its write number %i leaves nothing in the way', (fatalWrite) => {
  const repo = longHistory();
  const killer = sandbox.write(
    'killer.js',
    `const fs = require('fs'), write = fs.writeFileSync; let count = 0;
     fs.writeFileSync = (file, data, options) => {
       if (++count < ${fatalWrite}) return write(file, data, options);
       write(file, data.subarray(0, data.length / 2), options);
       process.kill(process.pid, 'SIGKILL');
     };`,
  );
  expect(repo.refsift(QUERY, { env: { NODE_OPTIONS: `--require=${killer}` } }).status).toBe('SIGKILL');
  expect(files(/\.tmp$/)).toHaveLength(1);
  fs.utimesSync(files(/\.tmp$/)[0], 0, 0);
  repo.expectLikeGit(QUERY);
  expect([cachedCommits(repo), files(/\.tmp$/)]).toEqual([[3000], []]);
});

test('writers that race leave a sound cache', async () => {
  const repo = longHistory();
  const racers = [1200, 1800, 2400, 2999, 2999, 1500].map((i) =>
    spawn(process.execPath, [CLI, 'list', `--merged=${repo.ids[i]}`], {
      cwd: repo.dir,
      env: sandbox.env,
      stdio: 'ignore',
    }),
  );
  expect((await Promise.all(racers.map((child) => once(child, 'exit')))).map(([status]) => status)).toEqual([
    0, 0, 0, 0, 0, 0,
  ]);
  repo.expectLikeGit(QUERY);
  repo.output('cache build');
  expect(cachedCommits(repo)).toEqual([3000]);
});

test('the least recently used history goes when the size limit is passed', () => {
  const env = { REFSIFT_CACHE_MAX_SIZE: '200k' };
  const [first, second, third] = [1200, 1400, 1600].map(longHistory);
  for (const repo of [first, second, first, third]) repo.output(QUERY, { env });
  expect(cachedCommits(first)).toEqual([1600, 1200]);
});

test('it can be turned off and cleared, and lives under XDG_CACHE_HOME by default', () => {
  const repo = longHistory();
  repo.output(`${QUERY} --no-cache`);
  repo.output(QUERY, { env: { REFSIFT_NO_CACHE: '1' } });
  expect(files()).toEqual([]);
  const env = { REFSIFT_CACHE_DIR: undefined, XDG_CACHE_HOME: sandbox.path('cache') };
  repo.output(QUERY, { env });
  expect(layers()).toEqual([expect.stringContaining('/cache/refsift/')]);
  const bystander = sandbox.write('cache/refsift/notes', 'not ours');
  repo.output('cache clear', { env });
  expect(files()).toEqual([bystander]);
});

test("a damaged commit-graph of the repository's own gives a warning and the right answer", () => {
  const repo = longHistory(200);
  const expected = repo.output(QUERY);
  repo.git('commit-graph write --reachable');
  repo.write('objects/info/commit-graph', fs.readFileSync(repo.path('objects/info/commit-graph')).fill(0, 6000, 6100));
  expect(repo.refsift(QUERY)).toEqual({
    status: 0,
    stdout: expected,
    stderr: expect.stringMatching(/^warning: .*commit-graph is damaged: its checksum is wrong; reading commits/),
  });
});

test('a layer that another process removes during a query is rebuilt from the objects', () => {
  const repo = longHistory(1200);
  repo.output('cache build');
  repo.setRefs({ 'refs/heads/main': repo.importLine(1500, repo.git('rev-parse main')).at(-1) });
  const listing = openRepository(repo.dir, { env: sandbox.env }).format('%(refname)', { merged: 'main' });
  listing.next();
  fs.rmSync(layers()[0]);
  expect([...listing]).toEqual(['refs/heads/main', 'refs/heads/middle']);
  expect(cachedCommits(repo)).toEqual([2700]);
  expectGitToAcceptCache(repo);
});
