// What `--column` makes of items that are not plain text.
const { useSandbox } = require('../support/sandbox');

const repo = useSandbox().init('columns');
const id = repo.commit();
repo.setRefs(
  Object.fromEntries(['heads/a', 'heads/longer', 'tags/v1', 'tags/v10'].map((name) => [`refs/${name}`, id])),
);

describe.each(['branch', 'tag'])('%s', (command) => {
  test.each([
    ['row', '%(refname)%00hidden'],
    ['column,dense', '%(refname)%00hidden%0anext%0d'],
    ['plain', '%(refname)%00hidden%0anext%0d'],
    ['row', '%00'],
    ['row', '%(color:red)%ff%(refname)%(color:reset)'],
  ])('--column=%s --format=%s', (style, format) => {
    const output = repo.expectLikeGit([command, `--column=${style}`, '--color=always', `--format=${format}`]);
    expect(output).not.toContain('hidden');
  });

  test('keeps a NUL when columns are off', () => {
    expect(repo.expectLikeGit([command, '--column=plain,never', '--format=a%00b'])).toContain('a\0b');
  });
});
