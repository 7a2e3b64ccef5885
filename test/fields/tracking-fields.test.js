// What an older Git cannot be asked: bugs of Git 2.56 that refsift does not share, and what 2.56 corrected.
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

test.each([
  ['remote.hub.url=host:a', 'refs/remotes/hub/main'],
  ['remote.hub.url=elsewhere remote.hub.pushUrl=host:a', 'refs/remotes/hub/main'],
  ['remote.hub.url=short:a url.host:.insteadOf=short:', 'refs/remotes/hub/main'],
  ['remote.hub.url=web:a url.host:.pushInsteadOf=web:', 'refs/remotes/hub/main'],
  ['remote.hub.url=host:a remote.hub.pushUrl=elsewhere', ''],
  ['remote.hub.url=host:a remote.twin.url=host:a', ''],
])('a push remote that is a URL stands for the one remote that pushes there: %s', (settings, expected) => {
  const always = 'push.default=current branch.main.pushRemote=host:a remote.hub.fetch=refs/heads/*:refs/remotes/hub/*';
  const config = `${always} ${settings}`.split(' ').flatMap((setting) => ['-c', setting]);
  expect(repo.output([...config, 'list', '--format=%(push)', 'refs/heads/main'])).toBe(`${expected}\n`);
});
