// One small history in each way that Git stores objects. Nearly every byte of it bears on some answer.
const { createHash } = require('node:crypto');
const fs = require('node:fs');

const REPACK = '-c pack.threads=1 repack -adfq --no-write-bitmap-index';
const LAYOUTS = {
  loose: [],
  'offset-deltas': [REPACK],
  'id-deltas': [`-c repack.useDeltaBaseOffset=false ${REPACK}`],
  uncompressed: [`-c pack.compression=0 ${REPACK} --window=0`],
  'index-v1': [`-c pack.indexVersion=1 ${REPACK}`],
  'many-refs': [REPACK],
  'multi-pack': [`${REPACK} --write-midx`],
  'commit-graph': [REPACK, 'commit-graph write --reachable'],
  'split-graph': [
    REPACK,
    'commit-graph write --split --stdin-commits',
    'commit-graph write --split=no-merge --reachable',
  ],
};
const PROSE = 'Much the same message each time, so that most commits and tags are stored as deltas.\n'.repeat(3);

/** Pairs of blobs whose ids share four digits, so that each decides how the other is abbreviated. */
function rivalBlobs(pairs) {
  const [seen, rivals] = [new Map(), []];
  for (let n = 1000; rivals.length < pairs * 2; n++) {
    const prefix = createHash('sha1').update(`blob 4\0${n}`).digest('hex').slice(0, 4);
    if (seen.has(prefix)) rivals.push(seen.get(prefix), String(n));
    seen.set(prefix, String(n));
  }
  return rivals;
}

function makeRepository(sandbox, layout) {
  const repo = sandbox.init(layout, '--bare');
  const blobs = rivalBlobs(3).map((text) => repo.object('blob', text));
  const tree = repo.object('tree', `100644 file\0${Buffer.from(blobs[0], 'hex').toString('latin1')}`);
  const refs = Object.fromEntries(blobs.map((id, i) => [`refs/blobs/${i}`, id]));
  const commits = [];
  for (let i = 0; i < 16; i++) {
    const parents = (i % 4 === 3 ? [i - 2, i - 1] : i % 4 === 2 ? [i - 2] : i ? [i - 1] : []).map((n) => commits[n]);
    const person = `C <c@example.com> ${1500000000 + i * 100} +0000`;
    const links = parents.map((id) => `parent ${id}\n`).join('');
    commits.push(
      repo.object('commit', `tree ${tree}\n${links}author ${person}\ncommitter ${person}\n\n${i}\n\n${PROSE}`),
    );
    if (i % 3 === 0) refs[`refs/heads/b${i / 3}`] = commits[i];
    if (i % 4 === 1 || i % 4 === 2)
      refs[`refs/tags/t${i}`] = repo.object(
        'tag',
        `object ${commits[i]}\ntype commit\ntag t${i}\ntagger ${person}\n\n${PROSE}`,
      );
  }
  repo.setRefs({ ...refs, 'refs/heads/main': commits.at(-1) });
  repo.git('pack-refs --all');
  // Enough for objects to be read in batches. The first of them all lead to one commit, so the rest are still unread.
  const filler = Array.from(
    { length: layout === 'many-refs' ? 2500 : 0 },
    (_, i) => `${commits[0]} refs/a/${10000 + i}-filler-that-is-long\n`,
  );
  repo.write('packed-refs', fs.readFileSync(repo.path('packed-refs'), 'latin1').replace('\n', `\n${filler.join('')}`));
  for (const command of LAYOUTS[layout]) repo.git(command, { input: `${commits[8]}\n` });
  return { repo, shortId: commits[5].slice(0, 6) };
}

module.exports = { LAYOUTS, makeRepository };
