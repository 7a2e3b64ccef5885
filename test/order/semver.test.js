const { withRefs } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

test('semver: follows SemVer precedence, after all other names', () => {
  const order = [
    ...[
      'latest',
      'v01.0.0',
      'v1.0',
      'v1.0.0-01',
      '0.9.0',
      'v1.0.0-2',
      'v1.0.0-11',
      'v1.0.0-alpha',
      'v1.0.0-alpha.1',
      'v1.0.0-alpha.beta',
      'v1.0.0-alpha-x',
    ],
    ...[
      'v1.0.0-beta.2',
      'v1.0.0-beta.11',
      'v1.0.0-rc.1',
      'v1.0.0',
      'v1.0.0+build',
      'pkg@1.2.0',
      'release/v1.10.0',
      'v99999999999999999999.0.0',
    ],
  ];
  expect(
    lines(
      withRefs(
        sandbox,
        'versions',
        order.map((name) => `refs/tags/${name}`),
      ).output('tag --sort=semver:refname'),
    ),
  ).toEqual(order);
});
