// Hidden refs, namespaces and alternates, against what Git's own servers advertise.
const fs = require('node:fs');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

/** `id name` for each ref that a service advertises. */
function advertised(repo, service, { config = [], env } = {}) {
  const { stdout } = repo.tryGit([...config, service, '--advertise-refs', '.'], { env });
  return [...stdout.matchAll(/([\da-f]{40} (?:refs\/|\.have)[^\0\n^]*)[\0\n]/g)].map((match) => match[1]);
}

describe('hidden refs and namespaces', () => {
  const repo = sandbox.init('server.git', '--bare');
  const names = ['heads/main', 'heads/wip', 'heads/wip-2', 'pull/1/head', 'pull/2/head', 'pull-x', 'tags/v1'];
  const prefixes = ['', 'refs/namespaces/a/', 'refs/namespaces/a/refs/namespaces/b/'];
  const all = prefixes.flatMap((prefix) => names.map((name) => `${prefix}refs/${name}`));
  repo.setRefs(Object.fromEntries(repo.importLine(all.length).map((id, i) => [all[i], id])));
  const RULES = [
    [],
    ['transfer.hideRefs=refs/pull/', 'uploadpack.hideRefs=!refs/pull/2', 'receive.hideRefs=refs/heads/wip'],
    ['uploadpack.hideRefs=!refs/tags', 'transfer.hideRefs=refs', 'transfer.hideRefs=!refs/heads/main'],
    ['transfer.hideRefs=^refs/namespaces/a/refs/tags', 'transfer.hideRefs=^refs/heads'],
    ['transfer.hideRefs=^refs/namespaces', 'receive.hideRefs=!^refs/namespaces/a/refs/namespaces/b/refs/heads'],
  ];
  const cases = RULES.flatMap((rules) => ['', 'a', 'a/b'].map((namespace) => [namespace, rules]));

  test.each(cases)('namespace %j with %j', (namespace, rules) => {
    const options = { config: rules.flatMap((rule) => ['-c', rule]), env: { GIT_NAMESPACE: namespace } };
    for (const [section, service] of [
      ['uploadpack', 'upload-pack'],
      ['receive', 'receive-pack'],
    ]) {
      const ours = repo.output(
        [
          ...options.config,
          'list',
          `--exclude-hidden=${section}`,
          '--in-namespace',
          '--format=%(objectname) %(refname)',
        ],
        options,
      );
      expect(lines(ours)).toEqual(advertised(repo, service, options).filter((line) => !line.endsWith('.have')));
    }
    const haves = advertised(repo, 'receive-pack', options).filter((line) => line.endsWith('.have'));
    expect(lines(repo.output([...options.config, 'alternates', '--tips'], options)).map((id) => `${id} .have`)).toEqual(
      haves,
    );
  });

  test('fetch.hideRefs, and GIT_NAMESPACE only on request', () => {
    expect(repo.names('--count=1', { env: { GIT_NAMESPACE: 'a' } })).toEqual(['refs/heads/main']);
    expect(repo.names([], { env: { GIT_NAMESPACE: 'a' } })).toHaveLength(all.length);
    expect(
      lines(repo.output('-c fetch.hideRefs=refs/heads/wip branch --exclude-hidden=fetch --format=%(refname:short)')),
    ).toEqual(['main', 'wip-2']);
  });

  test('inside a namespace, names and revisions mean its own refs', () => {
    repo.git('symbolic-ref refs/namespaces/a/HEAD refs/namespaces/a/refs/heads/wip');
    expect(repo.output('branch --in-namespace=a --contains=wip')).toBe('* wip\n  wip-2\n');
    expect(repo.output('list --in-namespace=a --include-root-refs --format=%(symref) HEAD')).toBe('refs/heads/wip\n');
  });
});

describe('alternates', () => {
  const [borrower, lender, grandparent] = ['borrower.git', 'the lender.git', 'grand"parent.git'].map((name) =>
    sandbox.init(name, '--bare'),
  );
  const [shared, branch, tag] = lender.importLine(3);
  lender.setRefs({
    'refs/heads/shared': shared,
    'refs/heads/one': branch,
    'refs/heads/same': branch,
    'refs/tags/t': tag,
  });
  grandparent.setRefs({ 'refs/heads/far': grandparent.importLine(1)[0] });
  borrower.write('objects/info/alternates', `# comment\n\n../../the lender.git/objects\n`);
  lender.write(
    'objects/info/alternates',
    `${JSON.stringify(grandparent.path('objects'))}\n${borrower.path('objects')}\n`,
  );
  borrower.setRefs({ 'refs/heads/main': shared });
  fs.appendFileSync(
    lender.path('config'),
    '[core]\n\talternateRefsCommand = false\n\talternateRefsPrefixes = refs/none\n',
  );

  test.each([
    [[], 3],
    [['core.alternateRefsPrefixes=refs/tags  refs/heads/far'], 2],
    [
      [
        'core.alternateRefsPrefixes=refs/tags',
        `core.alternateRefsCommand=f() { git --git-dir="$1" for-each-ref --format='%(objectname)' refs/heads; }; f`,
      ],
      2,
    ],
  ])('--tips with %j are the .have lines', (settings, count) => {
    const config = settings.flatMap((setting) => ['-c', setting]);
    const haves = advertised(borrower, 'receive-pack', { config }).filter((line) => line.endsWith('.have'));
    expect(haves).toHaveLength(count);
    expect(lines(borrower.output([...config, 'alternates', '--tips']))).toEqual(haves.map((line) => line.slice(0, 40)));
  });

  test('the listing says who names each store, and marks cycles and missing stores', () => {
    fs.appendFileSync(borrower.path('objects/info/alternates'), '../../lost.git/objects\n');
    const [ours, near, far] = [borrower, lender, grandparent].map((repo) => repo.path('objects'));
    const rows = [
      [near, ours, 'ok'],
      [far, near, 'ok'],
      [ours, near, 'repeated'],
      [sandbox.path('lost.git/objects'), ours, 'missing'],
    ];
    expect(lines(borrower.output('alternates --recursive'))).toEqual(rows.map((row) => row.join('\t')));
    expect(JSON.parse(borrower.output('alternates --output=json')).alternates.map(Object.values)).toEqual([
      rows[0],
      rows[3],
    ]);
  });
});
