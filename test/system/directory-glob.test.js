const { lines, testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const top = sandbox.at('farm');
const NAMES = [
  'a',
  'b',
  'ab',
  '.hidden',
  'a|b',
  '(a|b)',
  'app (old)',
  '!a',
  'a+',
  '+(a)',
  '@(b)',
  '"a"',
  "it's",
  '$a^',
];
const source = sandbox.init('source');
source.commit();
for (const parent of ['x', '.y', 'z (1)'])
  for (const name of NAMES) sandbox.write(`farm/${parent}/${name}/.git`, `gitdir: ${source.gitDir}\n`);

/** The glob as a word for bash, in which only `*?[]{}`, and `!` within brackets, keep their meaning. */
const forBash = (glob) => glob.replace(/(?<!\[)!|[()|"'$ ]/g, '\\$&');

testWith('bash').each([
  ...['x/[!a]*', 'x/[^a]*', 'x/?*', 'x/[.a]*', 'x/[[:punct:]]*', '[!x]*/a', '.*/[!a]*', 'x/.[!.]*', 'x/{[!a]*,ab}'],
  ...['x/*(old)', 'x/app (*', 'x/(a|*)', 'x/a|*', '*/a|b', '*/(a|b)', '* (1)/a*', 'x/+(*)', 'x/@(?)', 'x/[(|]*'],
  ...['x/!*', '*/!a', 'x/[a]+', 'x/"*"', "x/*'s", 'x/$?^', 'x/{a,b}', '{x,z (1)}/{a\\|b,app (old)}', 'x/{a..b}'],
])('--repos=%s matches what the shell would', (glob) => {
  const expected = lines(
    top.shell(`printf '%s\\n' ${forBash(glob.replace('\\|', '|'))} | grep -v '^\\.\\.\\?/' | sort -u`).stdout,
  );
  expect(lines(top.output(['branch', `--repos=${glob}`, '--format=%(repository)']))).toEqual(expected);
});

test('a choice in parentheses is no choice', () => {
  expect(top.refsift(['branch', '--repos=*/(a|ab)']).stderr).toContain('matches no directory');
});
