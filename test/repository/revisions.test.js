const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');
const { sampleRepository } = require('../support/samples');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
repo.git('worktree add -q ../linked topic');
repo.write(
  'FETCH_HEAD',
  `${repo.git('rev-parse topic')}\t\tbranch 'topic' of somewhere\n${repo.git('rev-parse main')}\n`,
);
repo.git('branch v1.0.0 main');
const everyObject = repo.git('cat-file --batch-all-objects --batch-check=%(objectname)').split('\n');
repo.setRefs(Object.fromEntries(everyObject.map((id) => [`refs/objects/${id}`, id])));

test.each([
  ...[
    '@',
    '@~1',
    'main^2',
    'main^^',
    'main^3',
    'v1.1.0',
    'v1.1.0^{}',
    'v1.1.0^{tree}',
    'v1.1.0^{blob}',
    'blob^{commit}',
    'v1.0.0',
  ],
  ...[
    '@{u}',
    'topic@{upstream}',
    'merged@{u}',
    'nope@{u}',
    '@{push}',
    '@{-1}',
    '@{-1}@{u}',
    '@{-9}',
    '@{1}',
    'HEAD@{3}',
    'main@{99}',
  ],
  ...['main@{2022-10-11 07:00:00 +0000}', 'main@{2 years ago}', 'main@{yesterday noon}', 'main@{gibberish}'],
  ...[
    ':/Open',
    ':/^(Fix|Start) "[[:lower:]]+"',
    ':/!-e',
    'main^{/work}',
    ':/(',
    'main:dir',
    'main:dir/file',
    'main:nope',
    ':dir/file',
    ':1:dir/file',
  ],
  ...[
    'FETCH_HEAD',
    'worktrees/linked/HEAD',
    'main-worktree/HEAD',
    `v1.0.0-2-g${repo.git('rev-parse --short topic')}`,
    '',
    '..',
  ],
])('%j resolves as in Git', (revision) => {
  repo.expectLikeGit(['for-each-ref', `--points-at=${revision}`, '--format=%(refname)', 'refs/objects']);
});

test('a path may be relative to the current directory', () => {
  expect(repo.expectLikeGit('-C dir for-each-ref --points-at=main:./file --points-at=:../dir/file')).toContain(
    'refs/tags/blob',
  );
});

test.each(['--index-version 4', '--split-index'])('the index after update-index %s', (option) => {
  const indexed = sampleRepository(sandbox, `index${option.length}`);
  for (const name of ['a', 'b', 'dir/gone']) sandbox.write(`${indexed.dir}/${name}`, name);
  indexed.git('add .');
  indexed.git(`update-index ${option}`);
  indexed.git(
    `-c splitIndex.maxPercentChange=100 update-index --cacheinfo 100644,${indexed.git('rev-parse blob')},b --force-remove dir/gone`,
  );
  expect(indexed.expectLikeGit('for-each-ref --points-at=:b')).toContain('refs/tags/blob');
  for (const path of ['a', 'dir/file', 'dir/gone']) indexed.expectLikeGit(`for-each-ref --points-at=:${path}`);
});

test('of a commit and a blob that share a prefix, the commit is chosen where one is needed', () => {
  const prefix = repo.git('rev-parse --short=4 topic');
  let n = 0;
  while (
    !createHash('sha1')
      .update(`blob ${String(n).length}\0${n}`)
      .digest('hex')
      .startsWith(prefix)
  )
    n++;
  const file = repo.path(`objects/${repo.object('blob', String(n)).replace(/../, '$&/')}`);
  expect(repo.expectLikeGit(`for-each-ref --points-at=${prefix}^0`)).toContain('refs/heads/topic');
  expect(repo.refsift(`list --points-at=${prefix}`).stderr).toContain(`short object ID ${prefix} is ambiguous`);
  repo.expectLikeGit(`-c core.disambiguate=commit for-each-ref --contains=${prefix}`);
  repo.expectLikeGit('for-each-ref --format=%(objectname:short=4)');
  fs.rmSync(file);
});
