const fs = require('node:fs');
const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

describe('--repos', () => {
  const top = sandbox.at('.');
  ['a', 'b', 'deep/c.git'].forEach((name, i) => {
    const member = sandbox.init(`fleet/${name}`, ...(name.endsWith('.git') ? ['--bare'] : []));
    const [main, old] = member.importCommits([5 - i, i].map((date) => ({ parents: [], date: 1500000000 + date })));
    member.setRefs({ 'refs/heads/main': main, 'refs/heads/old': old });
  });
  const ALL = '--repos=fleet/** --repos=fleet/a --format=%(repository):%(refname:short)';
  const BY_NAME = ['a:main', 'a:old', 'b:main', 'b:old', 'deep/c.git:main', 'deep/c.git:old'].map(
    (name) => `fleet/${name}`,
  );

  test.each([
    ['', BY_NAME],
    [' --sort=refname', [0, 2, 4, 1, 3, 5].map((i) => BY_NAME[i])],
    [' --sort=committerdate --count=5', [1, 3, 5, 4, 2].map((i) => BY_NAME[i])],
  ])('one order, count and cursor over all:%s', (options, expected) => {
    expect(lines(top.output(`list ${ALL}${options}`, { env: { GIT_DIR: repo.gitDir } }))).toEqual(expected);
    for (const size of [1, 2]) {
      const file = sandbox.write('cursor', '');
      const paged = [];
      do
        paged.push(
          ...lines(
            top.output(`list ${ALL}${options} --page-size=${size} --cursor-file=${file} --next-cursor-file=${file}`),
          ),
        );
      while (fs.statSync(file).size > 0);
      expect(paged).toEqual(expected);
    }
  });

  test.each(['', ' --sort=-committerdate'])('a bad repository is reported, and the rest are listed%s', (options) => {
    const { status, stdout, stderr } = top.refsift(`branch --repos=fleet/* --repos=sample/dir --list main${options}`);
    expect([status, stdout]).toEqual([1, 'fleet/a\t* main\nfleet/b\t* main\n']);
    expect(lines(stderr).map((line) => line.split(': ', 3).join(': '))).toEqual(
      ['fleet/deep', 'sample/dir'].map(
        (path) => `error: ${path}: not a git repository (or any of the parent directories)`,
      ),
    );
  });

  test('a glob that matches nothing, and a bad format, end the query', () => {
    expect(top.refsift('list --repos=nothing/*').stderr).toBe("fatal: --repos 'nothing/*' matches no directory\n");
    expect(top.refsift('list --repos=fleet/? --format=%(nope)').stderr).toBe('fatal: unknown field name: nope\n');
  });
});
