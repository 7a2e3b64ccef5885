const { testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo');
repo.commit();
repo.git('tag v1');
for (const name of ['less', 'one', 'two'])
  sandbox.write(`bin/${name}`, `#!/bin/sh\necho "${name} $LESS"; cat\n`, 0o755);
const onTerminal = (args, env) => repo.shell(`script -qec "refsift ${args}" /dev/null`, { env }).stdout;

testWith('script').each([
  ['overview', {}, 'less FRX'],
  ['overview', { PAGER: 'one', LESS: 'S' }, 'one S'],
  ['-c core.pager=two overview', { PAGER: 'one' }, 'two FRX'],
  ['-c core.pager=one -c pager.overview=two overview', {}, 'two FRX'],
  ['-c pager.overview=two overview', { GIT_PAGER: 'one | cat' }, 'one FRX'],
  ['overview', { GIT_PAGER: '' }, undefined],
  ['-P overview', {}, undefined],
  ['-c pager.overview=false overview', {}, undefined],
  ['-p -c pager.overview=false overview', {}, 'less FRX'],
  ['branch', { PAGER: 'one' }, undefined],
  ['-c core.pager=one tag --format=main', {}, undefined],
  ['--paginate branch', {}, 'less FRX'],
  ['-c pager.branch=true branch', {}, 'less FRX'],
  ['-c pager.tag=one tag --format=main', {}, 'one FRX'],
])('refsift %s with %j pages with %s', (args, env, pager) => {
  const shown = onTerminal(args, env);
  expect([/^(less|one|two) \w+/.exec(shown)?.[0], shown.includes('main')]).toEqual([pager, true]);
});

testWith('script')('a pager that cannot start costs no output', () => {
  expect(onTerminal('overview', { PAGER: 'absent' })).toMatch(/warning: cannot run the pager 'absent'[^]*main/);
});

test('no pager starts without a terminal', () => {
  expect(repo.output('-p branch')).toBe('* main\n');
});
