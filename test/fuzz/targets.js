// One target for each parser. Given a sandbox, it returns a function that makes one damaged input and the command to read it.
const fs = require('node:fs');
const path = require('node:path');
const { crc32, deflateSync } = require('node:zlib');
const { madeUpId, sha1, writePack } = require('../support/pack-writer');
const { mutate } = require('./mutate');

const words = (text) => text.split(' ');
const READS_OBJECTS =
  'list --count=40 --format=%(objectname:short)%(objectsize:disk)%(deltabase)%(contents)%(*subject)%(parent) refs/heads refs/tags';
const READS_REFS = [
  'list --format=%(refname)',
  'list --count=5 --start-after=refs/pull/150/head',
  'list --format=%(refname:short) refs/tags refs/heads/topic/1',
  'list --count=1 --points-at=main@{1}',
];

function fixture(sandbox, name) {
  fs.cpSync(path.join(__dirname, '../fixtures', name), sandbox.path('repo'), { recursive: true });
  return sandbox.at('repo');
}

/** Damages one of the files that match, and restores the one before. */
function fileTarget(name, pattern, commands, { tokens, reseal } = {}) {
  return (sandbox) => {
    const repo = fixture(sandbox, name);
    const files = fs
      .readdirSync(repo.dir, { recursive: true })
      .filter((file) => pattern.test(file))
      .sort();
    const originals = new Map(files.map((file) => [file, fs.readFileSync(repo.path(file))]));
    for (const file of files) fs.chmodSync(repo.path(file), 0o644);
    let file = files[0];
    return (random) => {
      fs.writeFileSync(repo.path(file), originals.get(file));
      file = random.pick(files);
      const damaged = mutate(originals.get(file), random, tokens);
      fs.writeFileSync(repo.path(file), reseal && random.chance(0.7) ? reseal(damaged) : damaged);
      return { args: words(random.pick(commands)), blames: path.basename(file).replace(/\.(idx|rev|pack)$/, '') };
    };
  };
}

function argumentTarget(option, seeds, tokens, rest = []) {
  return (sandbox) => {
    fixture(sandbox, 'files.git');
    return (random) => {
      const value = mutate(Buffer.from(random.pick(seeds)), random, tokens)
        .toString('latin1')
        .replaceAll('\0', '');
      return { args: ['list', '--count=3', `${option}=${value}`, ...rest, 'refs/tags', 'refs/heads/main'] };
    };
  };
}

const withChecksum = (data) => Buffer.concat([data.subarray(0, -20), sha1(data.subarray(0, -20))]);

function looseObject(sandbox) {
  const repo = fixture(sandbox, 'files.git');
  const id = madeUpId('loose');
  const [tree, parent] = ['main^{tree}', 'main'].map((revision) =>
    repo.git(`-c core.multiPackIndex=false rev-parse ${revision}`),
  );
  const person = 'Name <name@example.com> 1600000000 +0100';
  const seeds = [
    [
      'commit',
      `tree ${tree}\nparent ${parent}\nauthor ${person}\ncommitter ${person}\nencoding ISO-8859-2\n\nSubject\n\nBody\n\nKey: value\n more\n`,
    ],
    ['tag', `object ${parent}\ntype commit\ntag name\ntagger ${person}\n\nSubject\n-----BEGIN PGP SIGNATURE-----\n`],
  ];
  const stored = (type, content) => Buffer.concat([Buffer.from(`${type} ${content.length}\0`), Buffer.from(content)]);
  const fields = words(
    'creatordate creatordate:human authoremail:localpart,mailmap trailers:unfold contents:lines=2 *tree tag parent describe',
  );
  repo.write('refs/fuzzed', id);
  const file = repo.write(`objects/${id.replace(/../, '$&/')}`, '');
  return (random) => {
    const [type, content] = random.pick(seeds);
    const damage = (data) => mutate(data, random, ['\n', '99999999999999999999', '<', '> ', '-', id, '\0']);
    const layers = [
      () => damage(deflateSync(stored(type, content))),
      () => deflateSync(damage(stored(type, content))),
      () => deflateSync(stored(type, damage(content))),
    ];
    fs.writeFileSync(file, random.pick(layers)());
    return {
      args: ['list', '--output=jsonl', ...fields.map((field) => `--field=${field}`), 'refs/fuzzed'],
      blames: id.slice(2),
    };
  };
}

function delta(sandbox) {
  const repo = sandbox.init('repo', '--bare');
  const [base, id] = ['base', 'delta'].map(madeUpId);
  const instructions = Buffer.from([0xac, 0x02, 0x99, 0x01, 0x91, 10, 100, 3, 97, 98, 99, 0x93, 0, 1, 40, 0x90, 10]);
  repo.write('refs/fuzzed', id);
  return (random) => {
    writePack(repo, 'fuzzed', [
      { id: base, kind: 'blob', data: Buffer.alloc(300, 'base') },
      { id, kind: 'delta', base, data: mutate(instructions, random) },
    ]);
    return { args: ['list', '--format=%(objectsize)%(raw:size)'], blames: 'pack-fuzzed.pack' };
  };
}

function config(sandbox) {
  const repo = fixture(sandbox, 'files.git');
  const seed = `[core]\n\tbare = true\n\tabbrev = 9 ; c\n[remote "o"]\n\turl = "a\\\n b\\t"\n\tfetch = +refs/heads/*:refs/remotes/o/*\n[branch "main"]\n\tremote = o\n\tmerge = refs/heads/main\n[includeIf "onbranch:m*"]\n\tpath = none\n[Tag.x] y\n`;
  return (random) => {
    fs.writeFileSync(
      repo.path('config'),
      mutate(seed, random, [
        '"',
        '\\',
        '\n',
        '[',
        ']',
        '=',
        '\r\n',
        '#',
        '[include]\npath=config\n',
        '*',
        '[extensions]\n',
      ]),
    );
    return { args: words('branch -vv --list main'), blames: 'config' };
  };
}

function cursor(sandbox) {
  const repo = fixture(sandbox, 'files.git');
  const query = words(
    'list --output=json --field=refname --sort=-committerdate --sort=v:subject --merged=main --page-size=2 refs/heads',
  );
  const token = JSON.parse(repo.output(query)).nextCursor;
  const payload = Buffer.from(token.slice(2), 'base64url').subarray(4);
  return (random) => {
    const damaged = mutate(payload, random, ['null', '[]', '-1', '1e999', '""', ',', '{}', '0.5', '"\\u1234"']);
    const resealed = `r1${Buffer.concat([Buffer.from(crc32(damaged).toString(16).padStart(8, '0'), 'hex'), damaged]).toString('base64url')}`;
    return {
      args: [...query, `--cursor=${random.chance(0.7) ? resealed : mutate(token, random).toString('latin1')}`],
      blames: 'cursor',
    };
  };
}

module.exports = {
  'packed-refs': fileTarget('files.git', /^packed-refs$/, READS_REFS, {
    tokens: ['\n', '^', '\n^', ' ', '..', '# pack-refs with: \n'],
  }),
  reftable: fileTarget('reftable.git', /\.ref$|tables\.list$/, READS_REFS),
  'pack-and-index': fileTarget('files.git', /\.(pack|idx|rev|midx)$/, [
    READS_OBJECTS,
    `-c core.multiPackIndex=false ${READS_OBJECTS}`,
  ]),
  delta,
  'commit-graph': fileTarget(
    'files.git',
    /commit-graphs\/./,
    ['list --contains=v1.0 --no-merged=v1.1 --format=%(ahead-behind:main)%(describe)%(is-base:main) refs/heads'],
    { reseal: withChecksum },
  ),
  'loose-object': looseObject,
  config,
  format: argumentTarget(
    '--format',
    [
      '%(if:equals=tag)%(objecttype)%(then)%(align:20,middle)%(*subject)%(end)%(else)%(refname:lstrip=-1)%(end)%00',
      '%(creatordate:format-local:%-5Y%Ec)%(color:bold #123)%(trailers:key=a,separator=%x2c)%(describe:abbrev=5)%(contents:lines=2)',
    ],
    ['%(', ')', '%', ':', '*', '%(end)', '%(if)', '%(then)', '%(align:9)', '999999999999', '-', ',', '='],
    ['--color', '--tcl'],
  ),
  revision: argumentTarget(
    '--contains',
    [
      'main~2^2^{commit}',
      'main@{1}',
      'main@{2 days ago 3pm}',
      ':/^Ch(an)+ge [0-9]{1,2}$',
      'v1.0^{/a|b}',
      'main:./a/b',
      '@{-1}@{u}',
      'v1.0-2-gabcd',
    ],
    ['^', '~', '{', '}', '@{', ':', '/', '99999999999', '(', '*', '[', '\\', '..', 'year'],
  ),
  cursor,
};
