const { sampleRepository } = require('../support/samples');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test('the mailmap does not leak into %(creator)', () => {
  const file = sandbox.write('mailmap', 'Other <other@example.com> <tester@example.com>\n');
  expect(
    repo.output(`-c mailmap.file=${file} list --format=%(committername:mailmap),%(creator) refs/heads/main`),
  ).toMatch(/^Other,Tester /);
});
