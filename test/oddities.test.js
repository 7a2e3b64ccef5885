// Corners of Git 2.55 that the differential tester brought to light, and Git's bugs that refsift does not share.
const { lines, useSandbox } = require('./support/sandbox');
const { sampleRepository } = require('./support/samples');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const firstMessage = (args) => lines(repo.refsift(args).stderr)[0];

describe('matched', () => {
  test('a ref at the commit itself is its base, before an earlier ref that descends from it', () => {
    expect(
      repo.output(
        'list --omit-empty --format=%(if)%(is-base:v1.1.0-rc.1)%(then)%(refname)%(end) refs/heads refs/tags/v*',
      ),
    ).toBe('refs/tags/v1.1.0-rc.1\n');
  });

  test('a bad revision is reported before a later fault of the command line', () => {
    repo.expectLikeGit('branch -v --contains=nope --column');
    repo.expectLikeGit('for-each-ref --merged=nope --bogus');
    repo.expectLikeGit('tag --list --merged=nope --annotate');
  });

  test('the wording of two odd errors', () => {
    expect(firstMessage('list --no-')).toBe(
      'error: ambiguous option: no- (could be --no-include-root-refs or --no-include-root-refs)',
    );
    expect(firstMessage('list --format=%(trailers:only=x,unfold)')).toBe('fatal: unknown %(trailers) argument: unfold');
  });

  test('strftime sees what is left after Git has filled in the zone', () => {
    repo.expectLikeGit('for-each-ref --format=%(creatordate:format:%_%%Z|%Z|%^Z|%z|%%z|%s)');
  });

  test('a loose date keeps the offset of now across a change of the clocks', () => {
    const logged = sandbox.init('logged');
    for (const time of ['02:30', '03:30', '04:30'])
      logged.git(`commit -q --allow-empty -m ${time}`, { env: { GIT_COMMITTER_DATE: `2022-10-11 ${time} -0400` } });
    logged.setRefs({ 'refs/tags/first': 'main~2', 'refs/tags/second': 'main~1' });
    expect(logged.expectLikeGit(['tag', '--points-at=main@{Oct 11 2022 3am}'])).toBe('second\n');
    expect(logged.expectLikeGit(['tag', '--points-at=main@{2022-10-11 03:00}'])).toBe('first\n');
  });

  test('with %(ahead-behind), a fault in any ref comes before all output', () => {
    expect(repo.refsift('list --format=%(ahead-behind:main)%(taggerdate:nope)')).toMatchObject({
      status: 128,
      stdout: '',
    });
  });

  test('with %(ahead-behind), every ref that is no commit is reported before such a fault', () => {
    expect(lines(repo.refsift('list --format=%(ahead-behind:main)%(authordate:nope)').stderr)).toEqual([
      ...lines(repo.refsift('list --format=%(ahead-behind:main)').stderr),
      'fatal: unknown date format nope',
    ]);
    expect(firstMessage('list --format=%(ahead-behind:main)%(authordate:nope)')).toMatch(/not a commit/);
  });

  test('--list beside an option that writes is a usage error', () => {
    repo.expectLikeGit('tag --list --annotate x');
  });

  test('tag columns drop the carriage return of a line', () => {
    repo.expectLikeGit('tag --column --format=%(refname)%0d');
  });

  test('a history filter loses the root refs in text, but not in structured output', () => {
    expect(repo.names('--include-root-refs')).toContain('HEAD');
    expect(repo.names('--include-root-refs --contains=main')).not.toContain('HEAD');
    expect(repo.output('list --include-root-refs --contains=main --output=csv --field=refname')).toContain('\nHEAD\r');
  });
});

describe('not shared', () => {
  test('--start-after keeps loose refs when the marker is in a directory that has none', () => {
    expect(repo.names('--start-after=refs/heads/a/ --count=3')).toEqual([
      'refs/heads/main',
      'refs/heads/merged',
      'refs/heads/topic',
    ]);
  });

  test('a failed suffix after a reflog date is an error, and not part of the date', () => {
    expect(repo.refsift(['list', '--points-at=main@{1 day ago}^{blob}']).status).toBe(129);
  });

  test('%(*push) is %(push)', () => {
    expect(repo.output('list --format=%(*push) refs/heads/main')).toBe('refs/remotes/origin/main\n');
  });

  test('the mailmap does not leak into %(creator)', () => {
    const file = sandbox.write('mailmap', 'Other <other@example.com> <tester@example.com>\n');
    expect(
      repo.output(`-c mailmap.file=${file} list --format=%(committername:mailmap),%(creator) refs/heads/main`),
    ).toMatch(/^Other,Tester /);
  });

  test("a branch's default remote does not depend on the other branches listed", () => {
    const settings =
      '-c remote.only.url=x -c remote.only.push=refs/heads/*:refs/for/* -c branch.a.remote=. -c branch.a.merge=main';
    const lone = sandbox.init('lone');
    lone.setRefs({ 'refs/heads/a': lone.commit() });
    expect(lone.output(`${settings} list --format=%(upstream)|%(push:remoteref)`)).toBe(
      'refs/heads/main|\n|refs/for/main\n',
    );
  });
});
