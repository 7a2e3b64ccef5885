const { sampleRepository } = require('../support/samples');
const { testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
repo.git('tag kiln-v1.10');
repo.git(`clone -q --depth=1 file://${repo.dir} ../shallow`);
const shallow = sandbox.at('shallow');
const onTerminal = (where, args) =>
  where.shell(`script -qc "refsift ${args}" /dev/null`, { env: { NO_COLOR: '1' } }).stdout;

testWith('script').each([
  ['brnach', "did you mean 'branch'?"],
  ['refs lsit', "did you mean 'list'?"],
  ['help feilds', "did you mean 'fields'?"],
  ['cache biuld', "did you mean 'build'?"],
  ['--git-dri=x list', "did you mean '--git-dir'?"],
  ['branch --mreged', "did you mean '--merged'?"],
  ['branch --land', "did you mean '--landed'?"],
  ['alternates --recursvie', "did you mean '--recursive'?"],
  ['tag --json', "did you mean '--output=json'?"],
  ["list '--format=%(refnmae)'", "did you mean 'refname'?"],
  ['list --sort=-commiterdate', "did you mean 'committerdate'?"],
  ['list --sort=relase:refname', "did you mean 'release:'?"],
  ['list --output=csv --field=refname,subject', '--field=refname --field=subject'],
  ['list --output=csv --field=refname:short,subject', '--field=refname:short --field=subject'],
  ['tag --sort=semver:refname', "passes over 'refs/tags/kiln-v1.10'"],
])('%s draws a hint, only on a terminal', (args, hint) => {
  expect(onTerminal(repo, args).match(/^hint: .*/gm)).toEqual([expect.stringContaining(hint)]);
  expect(repo.shell(`refsift ${args}`).stderr).not.toContain('hint');
});

testWith('script')('nothing is suggested for a word that is like no other', () => {
  expect(onTerminal(repo, 'list --zzzzzz')).not.toContain('hint');
});

testWith('script')("in a shallow clone Git's own questions draw a hint", () => {
  expect(onTerminal(shallow, 'branch --merged')).toMatch(/^hint: this is a shallow clone/);
  expect(shallow.refsift('branch --merged').stderr).toBe('');
});

test.each([
  ['branch --merged HEAD --output=json', 1],
  ['branch --merged HEAD --landed', 1],
  ['branch --format=%(behind:HEAD)', 1],
  ['branch --output=json', 0],
])('in a shallow clone %s warns %i times', (args, count) => {
  expect(shallow.refsift(args).stderr).toBe(
    'warning: this is a shallow clone, so the answer covers only the fetched history\n'.repeat(count),
  );
});
