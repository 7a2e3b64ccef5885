const semver = require('semver');
const { seeded } = require('../support/random');
const { withRefs } = require('../support/samples');
const { hasProgram, lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
let made = 0;

/** Each name with whether it is a prerelease, in order. */
function ordered(names) {
  const repo = withRefs(
    sandbox,
    `tags-${made++}`,
    [...new Set(names)].map((name) => `refs/tags/${name}`),
  );
  const output = repo.output(
    'tag --sort=release:refname --output=jsonl --field=name=refname:lstrip=2 --field=prerelease',
  );
  return lines(output).map((line) => Object.values(JSON.parse(line)));
}

test.each([
  'nightly stable v1 v1.2 v1.9.9 v1.10 v1.10.0.1 v2-rc1 v2',
  'kiln-v1.9.0 kiln-v1.10.0-rc.1 kiln-v1.10.0 kiln-v2.0.0',
  '2030.12.1 2031.02.0 2031.2.1 2031.010.0',
  'release-2024-02-28 release-2024-10-01 release-2025-01-15',
  'z/1.0 s3-1.1 @y/x86_64@1.2 x86_64-1_3 oauth2_1.4 k8s_1_5 python3.11-v1.6 go1.7 v8-1.8.0 a_1.10',
  'go1 go1.9.2rc2 go1.9.2 go1.10beta1 go1.10rc1 go1.10 go1.21rc2 go1.21rc10 go1.21.0 go1.21.1',
  'v3.0.0.beta v3.0.0.beta2 v3.0.0.beta2.1 v3.0.0.pre v3.0.0.racecar1 v3.0.0_RC v3.0.0_RC2 v3.0.0 v3.0.0.1',
  'curl-7_9_8 curl-7_10 curl-7_10_1-pre1 curl-7_10_1 rc-8_0_0-1 rc-8_0_0-2 curl-8_0_0',
  'REL9_5_10 REL9_6_BETA1 REL9_6_1 REL_10_BETA2 REL_10_RC1 REL_10_0 REL_10_1',
  'v0.99.9 v0.99.9a v0.99.9n v1.0rc1 v1.0.0',
  'v7.2.0.dev1 v7.2.0a1 v7.2.0-beta.1 v7.2.0rc1 v7.2.0 v7.2.0.post1 v7.2.0.post10 v7.2.1 1!0.1',
  'v2.0.0-dev.3 v2.0.0-alpha9 v2.0.0-Beta1 v2.0.0-rc9 v2.0.0-RC10 v2.0.0-rc13 v2.0.0 v2.0.0-p2 v2.0.0-p10',
  '3.10.0-beta2 3.10.0-rc1 3.10.0-FINAL 3.10.1_ga 3.10.2.RELEASE 3.10.2.RELEASE-A',
  '2.1.0.Alpha1 2.1.0.Beta1 2.1.0.M1 2.1.0-milestone-2 2.1.0.CR1 2.1.0-RC2 2.1.0.Final 2.1.0.SP1 2.1.0-sp2',
  'release-73-2 release-74-rc release-74-1 release-74-2 release-75-1 release-78.1',
  'core-8-6-9 core-8-6-13 core-9-0-a3 core-9-0-b1 core-9-0-0 v9-1.2 v10-0-1',
  '2023-12 2024-03-14 2024-03-15 2024-03-15-2 2024-03-15.1 2024-03-15.1.2 2024-04.1 2024-10-01',
  'RELEASE.2023-12-31T23-00-00Z RELEASE.2024-01-05T09-30-00Z RELEASE.2024-01-05T22-17-24Z',
  '20231231-7 20240101 20240101-1 20240101-10',
  '2023.12.14-rc1 2023.12.14 2023.12.14-2 2023.12.14-10 2023.12.15',
  'distro/1.2.3 distro/1.2.3-2 distro/1.2.3-10 distro/1.2.4-1 distro/1%0.1-1',
  'v1.2.3-2 v1.2.3 lib/v1.2.4-2 lib/v1.2.4',
  '1.0.2 1.0.2a 1.0.2z 1.0.2za 1.0.2zf 1.0.3b-stable 2024 2024a 2024d 2025a',
  'kit-11.0.4 kit-11.0.4+6 kit-11.0.4+9 kit-11.0.4+11 kit-11.0.5+1 kit-25+36 kit-26-ga',
  'v1.2.3-2031-01-15 v1_2_4-2030-01-15 v1.3',
  'v99999999999999999999.1 v100000000000000000000.0',
])('%s', (names) => {
  expect(ordered(names.split(' ')).map(([name]) => name)).toEqual(names.split(' '));
});

test('a prerelease is true, a release false, and a name with no version neither', () => {
  expect(ordered(['v1.0rc1', 'v1.0', 'v1.0.post1', 'tip']).map(([, flag]) => flag)).toEqual([null, true, false, false]);
});

test.each([
  [
    false,
    'v2.0.4-stable 5.4.27.SP1 kit-25-ga 2023.12.14-2 debian/1.2.3-2 v1.0.0-final v1.0.0-lts v1.0.0-hotfix.1 2024d',
  ],
  [
    true,
    'v1.2.3-2 v1.0.0-release-candidate.1 v1.0.0-final-rc1 1.0.post1.dev2 2023.12.14-rc1 prerelease-1.2 v1.0.0-gamma',
  ],
])('prerelease is %s for %s', (flag, names) => {
  expect(Object.fromEntries(ordered(names.split(' ')))).toEqual(
    Object.fromEntries(names.split(' ').map((name) => [name, flag])),
  );
});

test('SemVer with plain words and numbers is in the order of the semver package', () => {
  const { below, chance, pick, some } = seeded(1);
  const identifier = () => pick(['0', '2', '10', 'alpha', 'beta', 'canary', 'next', 'pre', 'rc', 'x']);
  const versions = some(2000, 2000, () => {
    const prerelease = chance(0.8) ? `-${some(1, 3, identifier).join('.')}` : '';
    return `${pick([0, 2, 10])}.${below(2)}.${below(2)}${prerelease}`;
  });
  const found = ordered(versions.map((version) => `${pick(['', 'v', 's3-v', 'pkg@'])}${version}`));
  const bare = found.map(([name]) => name.replace(/^(s3-v|v|pkg@)/, ''));
  expect(bare).toEqual(bare.toSorted(semver.compare));
  expect(found.map(([, flag]) => flag)).toEqual(bare.map((version) => semver.prerelease(version) !== null));
});

const hasPackaging = hasProgram('python3') && sandbox.run('python3', ['-c', 'import packaging']).status === 0;
(hasPackaging || process.env.CI ? test : test.skip)("PEP 440 is in the order of Python's packaging", () => {
  const { chance, pick, some } = seeded(2);
  const number = () => pick([0, 1, 2, 10]);
  const maybe = (labels) => (chance(0.4) ? pick(labels) + number() : '');
  const found = ordered(
    some(3000, 3000, () => {
      const release = (chance(0.05) ? '1!' : '') + some(1, 4, () => pick([0, 1, '02'])).join('.');
      return (
        release +
        maybe(['a', 'b', 'c', 'rc', '.alpha', '_beta.', 'pre']) +
        maybe(['.post', 'rev', '_r']) +
        maybe(['.dev', 'dev'])
      );
    }),
  );
  const script = `import json, sys
from packaging.version import Version
names = sorted(json.load(sys.stdin), key=Version)
print(json.dumps([[name, Version(name).is_prerelease] for name in names]))`;
  const { stdout } = sandbox.run('python3', ['-c', script], { input: JSON.stringify(found.map(([name]) => name)) });
  expect(found).toEqual(JSON.parse(stdout));
});
