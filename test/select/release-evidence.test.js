// What `tag --releases` learns from a repository, the fields of a release, and pages of releases.
const { lines, ROOT, useSandbox } = require('../support/sandbox');

const { openRepository } = require(ROOT);
const promises = require(`${ROOT}/dist/promises.js`);
const sandbox = useSandbox();

/** Each word is a tag on a commit of its own. A word such as `2020:` is the year of the tags that follow. */
function project(name, words) {
  const repo = sandbox.init(name);
  let time = Date.UTC(2015, 0) / 1000;
  for (const word of words.split(' ')) {
    time = word.endsWith(':') ? Date.UTC(parseInt(word, 10), 0) / 1000 : time + 3600;
    if (word.endsWith(':')) continue;
    repo.git(`commit -q --allow-empty -m ${word}`, { env: { GIT_COMMITTER_DATE: `${time} +0000` } });
    repo.git(`tag ${word}`);
  }
  return repo;
}

function latest(repo, args = '') {
  const { status, stdout, stderr } = repo.refsift(`tag --releases --count=1 ${args}`.trim());
  expect(status).toBe(0);
  return stdout + stderr;
}

test.each([
  ['the first calendar version', 'v0.8.0 v0.8.1 v2025.3.1', 'v2025.3.1'],
  ['numbers that took over from calendar versions', '2015.1 2015.2 2015.3 2016: 12.0.0 13.0.0', '13.0.0'],
  ['a patch on an older line', 'v1.0.0 v1.1.0 v2.0.0 v1.1.1', 'v2.0.0'],
  ['a late patch under the old prefix', 'v3.8.0 v3.9.0 kit@4.0.0 v3.9.1 kit@4.1.0', 'kit@4.1.0'],
  ['a package that was given up', 'a-1.1 a-1.2 a-1.3 2020: b-0.1 b-0.2 b-0.3', 'b-0.3'],
  ['unnamed tags that were given up', 'v5.1 v5.2 2020: kit-0.1 kit-0.2 kit-0.3', 'kit-0.3'],
])('history settles %s, in silence', (name, words, expected) => {
  expect(latest(project(name.replaceAll(' ', '-'), words))).toBe(`${expected}\n`);
});

test('a highest tag that lower releases descend from draws a warning, until it is excluded', () => {
  const repo = project('typo', '1.0.24 1.25.1 1.0.26 1.1.0 1.2.0 1.3.0');
  expect(latest(repo)).toMatch(/^1\.25\.1\nwarning: .*may be a typo.* --exclude=1\.25\.1\n$/);
  expect(latest(repo, '--exclude=1.25.1')).toBe('1.3.0\n');
});

test('a series reaches back only to a prefix that had ended', () => {
  const before = (name, words) => lines(project(name, words).output('tag --releases=kit@')).join(' ');
  expect(before('ended', 'v3.8.0 v3.9.0 kit@4.0.0')).toBe('kit@4.0.0 v3.9.0 v3.8.0');
  expect(before('beside', 'v3.8.0 kit@4.0.0 v3.9.0')).toBe('kit@4.0.0');
});

describe('two packages of equal standing', () => {
  const TAGS = 'client@1.0.0 server@1.0.0 client@1.1.0 server@1.1.0';

  test("the directory's name is a guess, and the remote's name is not", () => {
    const repo = project('client', TAGS);
    expect(latest(repo)).toMatch(/^client@1\.1\.0\nwarning: guessing from the directory's name .*releaseSeries/);
    repo.git('remote add origin git@example.com:owner/server.git');
    expect(latest(repo)).toBe('server@1.1.0\n');
  });

  test('the config pins the series, and the option overrides the config', () => {
    const repo = project('pinned', TAGS);
    repo.git('config refsift.releaseSeries server@');
    expect([latest(repo), latest(repo, '--releases=client@')]).toEqual(['server@1.1.0\n', 'client@1.1.0\n']);
    repo.git('config refsift.releaseSeries v*.2');
    expect(repo.refsift('tag --releases')).toMatchObject({
      status: 128,
      stderr: expect.stringContaining('releaseSeries'),
    });
  });

  test("the library's refusal has the candidates", async () => {
    const { dir } = project('open', TAGS);
    const refusal = { code: 'BAD_REVISION', candidates: ['client@', 'server@'] };
    const query = { releases: true, pageSize: 1 };
    expect(() => openRepository(dir, { env: sandbox.env }).page(query)).toThrow(expect.objectContaining(refusal));
    const repo = await promises.openRepository(dir, { env: sandbox.env });
    await expect(repo.page(query)).rejects.toMatchObject(refusal);
    await repo.close();
  });
});

test('a shallow clone draws one warning', () => {
  const { dir } = project('deep', 'v1.0.0 v1.1.0');
  sandbox.at('.').git(`clone -q --depth=1 file://${dir} shallow`);
  expect(latest(sandbox.at('shallow'), '--format=%(refname:short)%(previous)')).toMatch(
    /^v1\.1\.0\nwarning: this is a shallow clone.*\n$/,
  );
});

test.each([
  [
    'series',
    'client@5.0.0 client@5.1.0 client@5.2.0 server@0.1.0',
    '',
    'server@0.2.0 server@0.3.0 server@0.4.0 server@0.5.0',
  ],
  ['dates', 'v1.0.0 v2025.1.0 v2025.2.0', 'v2025.2.0', 'v1.1.0'],
  ['suffix', 'v1.0.0-ee v1.1.0-ee v1.2.0-ee', 'v1.2.0-ee', ''],
])('the first page fixes the choice of %s', (name, words, deleted, added) => {
  const repo = project(`paged-${name}`, words);
  const library = openRepository(repo.dir, { env: sandbox.env });
  const query = { releases: true, fields: ['refname'] };
  const whole = [...library.refs(query)];
  const first = library.page({ ...query, pageSize: 1 });
  if (deleted) repo.git(`tag -d ${deleted}`);
  for (const tag of added.split(' ').filter(Boolean)) repo.git(`tag ${tag}`);
  const { refs } = library.page({ ...query, pageSize: 9, cursor: first.nextCursor });
  expect(whole).toHaveLength(3);
  expect([...first.refs, ...refs].filter(({ refname }) => !refname.endsWith(`/${added}`))).toEqual(whole);
});

describe('fields', () => {
  const repo = project('fields', 'KIT_1_0 v8.1.3 kit-v1.1 9.0 nightly v10.0.0-rc1 v10.0.0 v10.1.0');
  const list = sandbox.write('fields-list', repo.tryGit('ls-remote --tags .').stdout);

  test('the parts of a name, and the release before, in a repository and in a list', () => {
    const args =
      'tag --sort=version --format=%(refname:short),%(series),%(version),%(majorversion),%(minorversion),%(previous:lstrip=2)';
    const expected = [
      'nightly,,,,,',
      'KIT_1_0,kit-v,1_0,1,1.0,',
      'kit-v1.1,kit-v,1.1,1,1.1,KIT_1_0',
      'v8.1.3,v,8.1.3,8,8.1,',
      '9.0,v,9.0,9,9.0,v8.1.3',
      'v10.0.0-rc1,v,10.0.0-rc1,10,10.0,9.0',
      'v10.0.0,v,10.0.0,10,10.0,9.0',
      'v10.1.0,v,10.1.0,10,10.1,v10.0.0',
    ];
    expect(lines(repo.output(args))).toEqual(expected);
    expect(lines(sandbox.at('.').output(`${args} --refs-from=${list}`))).toEqual(expected);
  });

  test('the numbers sort and compare as versions', () => {
    expect(lines(repo.output('tag --where=majorversion>8 --sort=-minorversion --format=%(minorversion)'))).toEqual(
      '10.1 10.0 10.0 9.0'.split(' '),
    );
  });

  test("%(previous) ignores the filters, and its commits are Git's count", () => {
    const count = repo.git('rev-list --count 9.0..v10.0.0');
    expect(repo.output('tag --points-at=v10.0.0 --format=%(previous),%(previous:commits)')).toBe(
      `refs/tags/9.0,${count}\n`,
    );
    expect(repo.refsift(`tag --refs-from=${list} --format=%(previous:commits)`)).toMatchObject({
      status: 128,
      stdout: '',
    });
  });
});
