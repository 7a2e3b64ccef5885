// Some network and FUSE file systems list names without saying which are directories.
const { preload } = require('../support/preload');
const { testWith, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const testOnLinux = process.platform === 'linux' ? testWith('cc') : test.skip;

const withoutEntryTypes = () => ({ env: preload(sandbox, 'untyped-entries') });

testOnLinux.each(['plain', 'entrepôt'])('names beyond ASCII hide no refs or worktrees in %s', (name) => {
  const repo = sandbox.init(name);
  repo.commit();
  for (const branch of ['naïve', 'équipe/one']) repo.git(`branch ${branch}`);
  repo.git(`worktree add -q ../${name}-forêt naïve`);
  const args = 'for-each-ref --format=%(refname):%(worktreepath)';
  const { stdout } = repo.tryGit(args);
  expect(stdout).toMatch(new RegExp(utf8('naïve:.*forêt\n.*équipe/one')));
  expect(repo.output(args, withoutEntryTypes())).toBe(stdout);
});

testOnLinux('nor any repositories from --repos, even names that are not UTF-8', () => {
  for (const name of ['farm/ascii', 'farm/gîte', 'farm/raw']) sandbox.init(name).commit();
  const top = sandbox.at('.');
  top.shell("mv farm/raw farm/$'\\xff'");
  for (const options of [{}, withoutEntryTypes()])
    for (const glob of ['farm/*', 'f*m/*', 'farm/**']) expect(top.names(`--repos=${glob}`, options)).toHaveLength(3);
});
