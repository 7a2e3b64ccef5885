// Random command lines. They leave out what docs/compatibility.md lists as a difference.
const words = (text) => text.trim().split(/\s+/);

const FIELDS = words(`
  refname refname:short refname:lstrip=2 refname:lstrip=-1 refname:rstrip=1 refname:rstrip=-2 refname:strip=9 symref symref:short
  objectname objectname:short objectname:short=4 objecttype objectsize tree tree:short parent parent:short=5 numparent object type
  tag author authorname authoremail authoremail:trim authoremail:localpart committer committername committeremail tagger taggername
  taggeremail:localpart creator authordate committerdate taggerdate creatordate subject subject:sanitize body contents
  contents:subject contents:body contents:signature contents:lines=2 HEAD worktreepath upstream upstream:short upstream:track
  upstream:trackshort upstream:track,nobracket upstream:remotename upstream:remoteref raw`);
const MODERN_FIELDS = words(`
  flag objectsize:disk deltabase raw:size contents:size contents:lines=0 authorname:mailmap authoremail:mailmap,trim
  taggeremail:mailmap committeremail:localpart,mailmap trailers trailers:only trailers:unfold trailers:only,unfold
  contents:trailers:key=fixes trailers:key=Signed-off-by:,key=acked-by,valueonly trailers:separator=%x2C,keyonly
  trailers:separator=|,key_value_separator=%n trailers:key=fixes,only=no describe describe:tags describe:abbrev=0,match=v1*
  describe:tags,exclude=v*,abbrev=9 ahead-behind:main ahead-behind:v1.9 signature:grade signature:trustlevel`);
const PUSH_FIELDS = words('push push:short push:track push:trackshort push:remotename push:remoteref');
const DATE_FORMATS = words(
  'default relative short iso rfc raw unix local iso-local rfc2822-local raw-local human human-local auto:short',
);
const STRFTIME = [...'aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyYq'];
const COLORS = [
  'red',
  'reset',
  'bold blue black',
  'ul 200',
  'brightgreen #0a0b0c',
  'no-bold reverse',
  'normal 9',
  'default',
];
const BAD_ATOMS = words(`
  nope refname:lstrip=x objectname:short=0 objecttype:x body:x subject:x contents:x contents:lines=-1 align align:x
  align:position=x align:width=x if:x then else end if color color:x authordate:x authordate:format raw:x rest * :x`);
const MODERN_BAD_ATOMS = words(`
  refname:x upstream:x HEAD:x describe:abbrev describe:abbrev=-1 describe:abbrev=1x,tags describe:match= describe:tags=x trailers:key trailers:x=1 trailers:only=x
  authoremail:trim,x authoremail:trimx authorname:x signature:x ahead-behind is-base:nope author:x body: authordate: objectsize:x`);
const PATTERNS = words(String.raw`
  refs/heads refs/heads/ refs/tags refs/heads/a refs/heads/b refs/hea refs/*/a* refs/**/x **/head refs/tags/v?.* refs/heads/[a-c]*
  refs/heads/[!a]* refs/*/[[:upper:]]* refs/HEADS/case* refs/**  */*/* refs/heads/\a refs/remotes/*/** refs/pull/*/head refs/h**/a
  refs/heads/[ refs/tags/[]v]1* refs/heads/[A-C]ase* HEAD *_HEAD refs/heads/b/**/z refs/[[:x:]]* refs/tags/v1.0`);
const SHORT_PATTERNS = words('a* * v1.* b/* *x case* origin/* [a-m]* same ma?n HEAD');
const NAMES = words('main a HEAD @ v1.0 v1.9 v1.10 same heads/same origin/main tags/V3 b/x late nope refs/heads/a0');
const MARKS = words(
  '@{u} a@{upstream} @{push} a@{PUSH} @{-1} @{-2} @{0} @{1} main@{1} HEAD@{2} a@{9} :/Fix :/^T.o|dots :/!-i :sub/file :0:.mailmap',
);
const DATES = [
  '2022-10-10 20:00:00 +0000',
  'yesterday',
  '1.year.ago',
  '13 months 3 days ago',
  '2022-10-11',
  'Oct 11 2022 3am',
  'last friday',
  '1665450000',
  'noon',
];
const SUFFIXES = words(
  '^ ^2 ^0 ~ ~2 ~0 ^{} ^{commit} ^{tree} ^{tag} ^{object} ^{blob} ^{/Fix} ^{/} ^{/l{1,2}in[a-e]} ^^',
);

/** Git reads freed memory when a query has both `creator` and a mailmapped committer or tagger. */
function makeCommand(...parameters) {
  for (;;) {
    const command = makeAnyCommand(...parameters);
    if (!/creator/.test(command.args) || !/(committer|tagger)email:[a-z,]*mailmap/.test(command.args)) return command;
  }
}

function makeAnyCommand(random, { ids, isReftable }, isModern) {
  const { below, chance, pick, some } = random;
  const maybe = (probability, make) => (chance(probability) ? [make()].flat() : []);
  const modern = (probability, make) => (isModern ? maybe(probability, make) : []);

  const field = () =>
    chance(0.1)
      ? pick(PUSH_FIELDS)
      : (chance(0.15) ? '*' : '') + pick(isModern && chance(0.4) ? MODERN_FIELDS : FIELDS);
  const strftime = () =>
    some(1, 5, () => `%${pick(['', '', '', '-', '_', '0', '^', '#', '5', '_4', 'E', 'O'])}${pick(STRFTIME)}`).join('');
  const dateFormat = () =>
    chance(0.3)
      ? `format${pick(['', '-local'])}:${strftime()}${pick(['', '%z', '%s', '%Z'])}`
      : pick([...DATE_FORMATS, ...modern(1, () => 'iso-strict')]);
  const piece = (depth) => {
    const inner = () => some(1, 2, () => piece(depth + 1)).join('');
    const kind = below(depth < 2 ? 20 : 16);
    if (kind < 9) return `%(${field()})`;
    if (kind < 11) return `%(${pick(['author', 'creator', '*committer', 'tagger'])}date:${dateFormat()})`;
    if (kind < 15) return pick([' ', '|', '%%', '%09', '%00', '%zz', "'", '%c3%a9']);
    if (kind < 16)
      return chance(0.15)
        ? `%(${pick([...BAD_ATOMS, ...modern(1, () => MODERN_BAD_ATOMS)])})`
        : `%(color:${pick(COLORS)})`;
    if (kind < 18) return `%(align:${below(40)}${pick(['', ',right', ',position=middle'])})${inner()}%(end)`;
    return `%(if${pick(['', '', ':equals=commit', ':notequals='])})${inner()}%(then)${inner()}${chance(0.5) ? `%(else)${inner()}` : ''}%(end)`;
  };
  const format = (extra) => `--format=%(refname) ${some(1, 4, () => piece(0)).join('')}${extra.join('')}`;

  const revision = () => {
    const start = pick([
      ...[
        () => pick(NAMES),
        () => pick(NAMES),
        () => pick(NAMES),
        () => pick(ids),
        () => pick(ids).slice(0, 4 + below(6)),
      ],
      ...[() => pick(MARKS), () => `main@{${pick(DATES)}}`, () => `v1.0-3-g${pick(ids).slice(0, 7)}`],
    ])();
    if (start.endsWith('}')) return start + pick(['', '', '~', '^0']);
    return (
      start +
      maybe(0.3, () => some(1, 2, () => pick(SUFFIXES))).join('') +
      maybe(0.04, () => pick([':', ':sub', ':sub/', ':sub/file', ':./sub', ':x'])).join('')
    );
  };
  const common = [
    ...maybe(0.4, () =>
      some(1, 2, () => `--${pick(['contains', 'no-contains', 'merged', 'no-merged', 'points-at'])}=${revision()}`),
    ),
    ...maybe(0.45, () =>
      some(
        1,
        2,
        () =>
          `--sort=${pick(['', '-'])}${pick(['', '', '', 'v:'])}${field().replace(/.*:size/, (key) => (isModern ? key : 'tag'))}`,
      ),
    ),
    ...maybe(0.15, () => '--ignore-case'),
    ...maybe(0.25, () => `--color${pick(['', '=always', '=never'])}`),
    ...modern(0.1, () => '--omit-empty'),
    ...modern(0.03, () => '--no-sort'),
    ...modern(0.03, () =>
      pick(
        words(
          '--co --no --no- --no-c --f --so=tag --form -x -format --no-merged=x --i --points --n --no-no-sort --col=never --a --mer --for --d --dry-run --no-dry',
        ),
      ),
    ),
  ];

  const command = pick(['for-each-ref', 'for-each-ref', 'for-each-ref', 'for-each-ref', 'branch', 'tag']);
  if (command !== 'for-each-ref') {
    const own = command === 'branch' ? words('-a -r -v -vv -avv --abbrev=5 --no-abbrev') : words('-n -n3 -n0');
    const columns = maybe(0.2, () => `--column${pick(['', '=row', '=dense', '=row,dense', '=plain', '=never'])}`);
    const patterns = maybe(0.3, () => some(1, 2, () => pick(SHORT_PATTERNS)));
    const forked = modern(command === 'branch' ? 0.2 : 0, () =>
      some(
        1,
        2,
        () => `${pick(['--forked', '--fork'])}=${pick([...NAMES, 'origin', 'origin/*', '*', '@{u}', 'fork/a'])}`,
      ),
    );
    const template = maybe(0.2, () =>
      format([])
        .replaceAll('%00', '')
        .replace(/\*?raw\b/g, 'tag'),
    );
    return {
      args: [
        command,
        '--list',
        ...some(0, 2, () => pick(own)),
        ...(chance(0.5) ? [...forked, ...common] : [...common, ...forked]),
        ...columns,
        ...template,
        ...patterns,
      ],
    };
  }
  const patterns = maybe(0.4, () => some(1, 3, () => pick(PATTERNS)));
  const viaStdin = isModern && chance(0.1);
  const args = [
    ...(isModern && chance(0.2) ? ['refs', 'list'] : [command]),
    ...maybe(0.9, () => format(modern(0.08, () => `%(is-base:${pick(['main', 'a', 'v1.9'])})`))),
    ...common,
    ...maybe(0.25, () => pick(['--shell', '--perl', '--python', '--tcl'])),
    ...maybe(0.2, () => `--count=${below(9)}`),
    ...modern(0.2, () => some(1, 2, () => `--exclude=${pick(PATTERNS)}`)),
    ...modern(0.15, () => '--include-root-refs'),
    ...modern(
      0.08,
      () =>
        `--start-after=${pick(['HEAD', 'refs/heads/main', ...(isReftable ? ['refs/heads/a', 'refs/heads/b/', 'refs/pull', 'refs/tags/v1.0'] : [])])}`,
    ),
    ...(viaStdin ? ['--stdin'] : patterns),
  ];
  return { args, input: viaStdin ? patterns.map((pattern) => `${pattern}\n`).join('') : '' };
}

module.exports = { makeCommand };
