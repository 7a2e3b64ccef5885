// Random repositories. `isModern` allows what only the Git that refsift matches can make or answers the same way.
const fs = require('node:fs');
const { NOW, utf8 } = require('../support/sandbox');

const BRANCHES = [
  'main',
  'a',
  'a-',
  'a0',
  'b/x',
  'b/y/z',
  'Case',
  'case2',
  'same',
  'v1.0',
  'origin/up',
  "it's",
  'ünï',
  '機能/一',
];
const TAGS = ['v1.0', 'v1.0-rc1', 'v1.0.1', 'v1.9', 'v1.10', 'v2.0-pre', 'v02', 'v002', 'V3', 'same', 'rel/1', 'b/x'];
const OTHERS = [
  'remotes/origin/main',
  'remotes/origin/a',
  'remotes/fork/a',
  'remotes/fork/Case',
  'pull/9/head',
  'pull/10/head',
  'same',
  'notes/x',
];
const PEOPLE = [
  'Ada <ada@example.com>',
  'ADA <Ada@Example.com>',
  'Bo  B <bo@x>',
  ' <nobody>',
  'No Mail <>',
  utf8('Zoë 李 <z@é.org>'),
  'L\xe9a <l@x>',
];
const SUBJECTS = [
  'Fix it',
  'Don\'t $(run) [this] {or} \\that\\ "now"!',
  'Two\nlines',
  'CR\r\nLF',
  ' ..dots.. -',
  utf8('全角 e\u0301 🙂'),
  'caf\xe9',
  '',
  'Key: value',
  '\ttab',
];
const BODY_LINES = [
  ...[
    'Plain text.',
    '',
    '',
    '  indented',
    'Signed-off-by: Ada <ada@example.com>',
    'Acked-by : Bo',
    'fixes: #1',
    'Fixes #2',
    'see=also',
  ],
  ...[
    '# comment',
    '---',
    '(cherry picked from commit 1234)',
    'Conflicts:',
    '\tfile',
    'Empty:',
    ' ',
    'CR: x\r',
    'http://x.y',
  ],
  ...[
    '# ------------------------ >8 ------------------------',
    '-----BEGIN PGP SIGNATURE-----',
    '-----BEGIN SSH SIGNATURE-----',
  ],
];
const MAILMAP =
  'Ada L <ada@example.com>\n<bo@new> <bo@x>\n# no\nProper <p@x> ADA <ada@example.com>\nSomeone <s@x> <>\n';
const URLS = ['host:a', 'host:b', 'short:a'];
const SETTINGS = [
  ...['url.host:.insteadOf=short:', 'url.host:b.pushInsteadOf=host:a', 'remote.origin.pushUrl=host:b'],
  ...[
    'core.abbrev=4',
    'core.abbrev=12',
    'core.abbrev=no',
    'core.warnAmbiguousRefs=false',
    'core.commentChar=;',
    'core.disambiguate=commit',
  ],
  ...[
    'push.default=current',
    'push.default=upstream',
    'push.default=nothing',
    'remote.pushDefault=fork',
    'remote.fork.mirror=true',
  ],
  ...[
    'remote.fork.push=refs/heads/*:refs/heads/*',
    'remote.origin.push=refs/heads/a:refs/heads/main',
    'remote.origin.fetch=^refs/heads/a',
  ],
  ...[
    'versionsort.suffix=-rc',
    'versionsort.suffix=-pre',
    'trailer.separators=:#=',
    'trailer.fix.key=Fixes:',
    'trailer.ack.key=Acked-by',
  ],
  ...[
    'color.ui=always',
    'color.branch=always',
    'color.branch.current=bold',
    'column.ui=row',
    'column.tag=always,dense',
  ],
  ...[
    'branch.sort=-committerdate',
    'tag.sort=v:refname',
    'mailmap.blob=main:.mailmap',
    'core.commitGraph=false',
    'core.useReplaceRefs=false',
  ],
];

function makeRepository(sandbox, name, random, isModern) {
  const { chance, pick } = random;
  const hash = chance(0.2) ? 'sha256' : 'sha1';
  const isBare = chance(0.25);
  let isReftable = isModern && chance(0.35);
  const repo = sandbox.init(
    name,
    `--object-format=${hash}`,
    ...(isBare ? ['--bare'] : []),
    ...(isReftable ? ['--ref-format=reftable'] : []),
  );
  const objects = makeObjects(repo, random, hash, isModern);
  const { commits } = objects;
  repo.git('config core.logAllRefUpdates true');

  const refs = { 'refs/heads/main': commits.at(-1) };
  for (const branch of BRANCHES) if (chance(0.7)) refs[`refs/heads/${utf8(branch)}`] ??= pick(commits);
  for (const other of OTHERS) if (chance(0.7)) refs[`refs/${other}`] = pick(commits);
  for (const tag of TAGS) if (chance(0.8)) refs[`refs/tags/${tag}`] = objects.tagTarget(tag);
  repo.setRefs(refs);
  const maintain = () => {
    if (chance(0.5)) repo.git('pack-refs --all');
    if (chance(0.5))
      repo.git(
        pick([
          'repack -dq',
          'repack -adq',
          '-c repack.useDeltaBaseOffset=false repack -adfq',
          '-c pack.indexVersion=1 repack -dq',
        ]),
      );
    if (chance(0.2)) repo.tryGit(`multi-pack-index write${isModern && chance(0.5) ? ' --incremental' : ''}`);
    if (chance(0.4))
      repo.git(
        `-c commitGraph.generationVersion=${pick([1, 2])} commit-graph write --reachable${pick(['', ' --split=no-merge'])}`,
      );
  };
  maintain();
  random.some(1, 5, () =>
    repo.setRefs({ [pick(['refs/heads/main', 'refs/heads/a', 'refs/heads/late'])]: pick(commits) }),
  );
  maintain();
  // A migration writes no peeled ids, in either direction.
  for (let left = isModern ? pick([0, 0, 1, 1, 2]) : 0; left > 0; left--) {
    isReftable = !isReftable;
    repo.git(`refs migrate --ref-format=${isReftable ? 'reftable' : 'files'}`);
  }

  addRemotes(repo, random, isModern);
  if (isModern && chance(0.5)) repo.git('symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main');
  if (chance(0.3)) repo.git(`symbolic-ref refs/heads/link refs/heads/${pick(['main', 'a', 'nowhere'])}`);
  if (!isBare)
    for (const target of random.some(1, 3, () => pick(['main', 'a', 'v1.9', pick(commits), 'main'])))
      repo.tryGit(['checkout', '-qf', target]);
  const hasWorktree =
    chance(0.25) &&
    repo.tryGit(['worktree', 'add', '-q', '-b', 'side', `${repo.dir}-tree`, pick(commits)]).status === 0;
  const used = hasWorktree && chance(0.5) ? sandbox.at(`${name}-tree`) : repo;
  if (chance(0.3)) used.setRefs({ 'refs/bisect/bad': pick(commits), ORIG_HEAD: pick(commits) });

  const rewritten = 2 + random.below(commits.length - 2);
  const rewrite = random.below(13);
  if (rewrite === 0) repo.write('shallow', `${commits[rewritten]}\n`);
  else if (rewrite === 1) repo.write('info/grafts', `${commits[rewritten]} ${commits[0]} ${commits[1]}\n`);
  else if (rewrite === 2) repo.tryGit(`replace ${commits[rewritten]} ${commits[1]}`);
  if (!isReftable && chance(0.15))
    for (const litter of ['x.lock', '.DS_Store']) repo.write(`refs/heads/${litter}`, 'litter');
  fs.appendFileSync(repo.path('config'), '[advice]\n\tgraftFileDeprecated = false\n');
  return { repo: used, isReftable, ids: [...commits, ...objects.others] };
}

function makeObjects(repo, random, hash, isModern) {
  const { below, chance, pick, some } = random;
  const object = (type, content) => repo.object(type, content, hash);
  const entry = (mode, name, id) => `${mode} ${name}\0${Buffer.from(id, 'hex').toString('latin1')}`;
  const blob = object('blob', pick(['data\0with NUL\n', 'text\n']));
  const subtree = object('tree', entry('100644', 'file', blob));
  const tree = object('tree', entry('100644', '.mailmap', object('blob', MAILMAP)) + entry('40000', 'sub', subtree));

  const step = pick([1, 40, 3000, 90000, 2000000]);
  const hasSkew = chance(0.3);
  let seconds = NOW - 45 * step;
  const identity = () => {
    seconds += step * below(2);
    return `${pick(PEOPLE)} ${seconds - (hasSkew && chance(0.1) ? step * 3 : 0)} ${pick(['+0000', '-0500', '+0530', '-0330', '+1400'])}`;
  };
  const message = () =>
    pick(['', '', '\n']) +
    pick(SUBJECTS) +
    pick(['\n\n', '\n\n', '\r\n\r\n', '\n', '']) +
    some(0, 6, () => `${pick(BODY_LINES)}\n`).join('');

  const commits = [];
  for (let count = 8 + below(40); count > 0; count--) {
    const recent = () => commits[Math.max(0, commits.length - 1 - below(6))];
    const parents = commits.length === 0 || chance(0.04) ? [] : [...new Set(some(1, chance(0.35) ? 4 : 1, recent))];
    const headers = [
      `tree ${tree}`,
      ...parents.map((id) => `parent ${id}`),
      `author ${identity()}`,
      `committer ${identity()}`,
    ];
    commits.push(object('commit', `${[...headers, `serial ${count}`].join('\n')}\n\n${message()}`));
  }

  const tags = [];
  const tagTarget = (name) => {
    const nested = isModern && tags.length > 0 ? [['tag', pick(tags)]] : [];
    const [type, id] = chance(0.8)
      ? ['commit', pick(commits)]
      : pick([['blob', blob], ['tree', tree], ...nested, ...nested]);
    if (chance(0.3)) return id;
    const tagger = chance(0.9) ? `tagger ${identity()}\n` : '';
    tags.push(
      object('tag', `object ${id}\ntype ${type}\ntag ${chance(0.9) ? name : 'renamed'}\n${tagger}\n${message()}`),
    );
    return tags.at(-1);
  };
  return { commits, others: [blob, tree], tagTarget };
}

function addRemotes(repo, { chance, pick, some }, isModern) {
  const sections = ['origin', 'fork']
    .slice(0, pick([1, 2]))
    .map((name) => `[remote "${name}"]\n\turl = ${pick(URLS)}\n\tfetch = +refs/heads/*:refs/remotes/${name}/*\n`);
  for (const branch of ['main', 'a', 'a0', 'Case', 'b/x'].filter(() => chance(0.7))) {
    const pushRemote = chance(0.3) ? `\tpushRemote = ${pick(['fork', ...(isModern ? URLS : [])])}\n` : '';
    const merge = pick([`refs/heads/${branch}`, `refs/heads/${branch}`, 'refs/heads/main', 'a']);
    sections.push(
      `[branch "${branch}"]\n\tremote = ${pick(['origin', 'origin', 'fork', '.'])}\n\tmerge = ${merge}\n${pushRemote}`,
    );
  }
  if (isModern && chance(0.3)) {
    repo.write('included', '[core]\nabbrev = 9\n[branch]\nsort = -refname\n');
    const condition = pick(['worktree:seed-*', 'worktree:SEED-*', 'worktree/i:SEED-*', 'worktree:~/', 'worktree:.git']);
    sections.push(`[includeIf "${condition}"]\n\tpath = included\n`);
  }
  fs.appendFileSync(repo.path('config'), sections.join(''));
  for (const setting of some(0, 4, () => pick(SETTINGS))) repo.git(['config', '--add', ...setting.split(/=(.*)/, 2)]);
}

module.exports = { makeRepository };
