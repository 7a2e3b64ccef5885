// Bugs of Git 2.55 that refsift does not share.
const { sampleRepository } = require('../support/samples');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test('%(*push) is %(push)', () => {
  expect(repo.output('list --format=%(*push) refs/heads/main')).toBe('refs/remotes/origin/main\n');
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
