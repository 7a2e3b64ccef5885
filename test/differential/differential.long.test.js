const { REFERENCE_GIT, testWithReferenceGit, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

function expectNoDifference(git) {
  const env = { REFSIFT_TEST_TARGET: process.env.REFSIFT_TEST_TARGET };
  const args = [`${__dirname}/run.js`, `--git=${git}`, '--cases=500'];
  const { status, stdout, stderr } = sandbox.run(process.execPath, args, { env });
  expect(stdout + stderr).toMatch(/^500 the same \([23]\d\d of them listings\), 0 different\n$/);
  expect(status).toBe(0);
}

test('random commands in random repositories give what the installed Git gives', () => expectNoDifference('git'));

testWithReferenceGit('with reftables and the newer fields, they give what Git 2.56 gives', () =>
  expectNoDifference(REFERENCE_GIT),
);
