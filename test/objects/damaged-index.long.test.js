// A flipped bit can put an index out of order, and so send a search to the wrong place. Answers about the neighbours of
// an id must still be right or refused, whether the id is in that index or not, and whichever way the search is made.
const fs = require('node:fs');
const { Failure } = require('../../lib/base/failures');
const { idInText, SHA1, toHex } = require('../../lib/base/object-id');
const { Catalog } = require('../../lib/objects/packs/catalog');
const { PackIndex } = require('../../lib/objects/packs/pack-index');
const { memoryFile } = require('../../lib/system/open-files');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const DIGITS = 4;
const [FANOUT_AT, IDS_AT] = [8, 8 + 1024];

function sharedByDefinition(a, b) {
  let digits = 0;
  while (digits < a.length && a[digits] === b[digits]) digits++;
  return digits;
}

/** The index of a pack of blobs, some of which share their first byte. */
function makeIndex(name) {
  const repo = sandbox.init(name, '--bare');
  const ids = Array.from({ length: 70 }, (_, i) => repo.object('blob', `${i}`)).sort();
  repo.setRefs(Object.fromEntries(ids.map((id, i) => [`refs/blobs/${i}`, id])));
  repo.git('repack -adq --no-write-bitmap-index');
  const file = fs.readdirSync(repo.path('objects/pack')).find((entry) => entry.endsWith('.idx'));
  return { ids, contents: fs.readFileSync(repo.path(`objects/pack/${file}`)) };
}

function orRefusal(ask) {
  try {
    return ask();
  } catch (error) {
    if (error instanceof Failure && /is damaged/.test(error.message)) return undefined;
    throw error;
  }
}

/** A catalog that, like that of a large index, hashes doubtful objects for as long as they hash to their ids. */
function catalogOf(index, ids, contents) {
  const checkByHash = (i) =>
    contents.toString('hex', IDS_AT + i * 20, IDS_AT + i * 20 + 20) === ids[i] ? 3 : undefined;
  const locate = (position) => ({ pack: { checkByHash }, position });
  const catalog = new Catalog({ file: index.file, ids: index.ids, packs: [], locate }, SHA1);
  return Object.assign(catalog, { untilVerified: { spend: () => false } });
}

test.each([
  ['interpolation', 0],
  ['buckets', 1e6],
])('neighbours in a damaged index, found by %s', (way, lookups) => {
  const { ids, contents } = makeIndex(way);
  // Beside each id, one that is absent on either side of it, as an object of another pack would be.
  const subjects = ids.flatMap((id) => [id, ...['0', 'f'].map((digit) => id.slice(0, 5).padEnd(40, digit))]);
  const questions = subjects.flatMap((hex) => {
    const [id, prefix] = [hex, hex.slice(0, DIGITS).padEnd(40, '0')].map((text) => idInText(text, 0, SHA1));
    const others = ids.filter((other) => other !== hex);
    return [
      {
        ask: (catalog) => Math.max(DIGITS - 1, catalog.longestSharedPrefix(id, DIGITS)),
        expected: Math.max(DIGITS - 1, ...others.map((other) => sharedByDefinition(other, hex))),
      },
      {
        ask: (catalog) => catalog.withPrefix(prefix, DIGITS).map(toHex).join(),
        expected: ids.filter((other) => other.startsWith(hex.slice(0, DIGITS))).join(),
      },
    ];
  });
  const askAll = (counts) => {
    const index = orRefusal(() => new PackIndex(memoryFile('pack.idx', contents), SHA1));
    if (!index) return counts;
    index.ids.anticipate(lookups);
    for (const { ask, expected } of questions) {
      const answer = orRefusal(() => ask(catalogOf(index, ids, contents)));
      counts[answer === undefined ? 'refused' : answer === expected ? 'right' : 'wrong']++;
    }
    return counts;
  };

  // Only a check of the whole file would see this, and sound ids must never call for that check.
  contents[contents.length - 1] ^= 1;
  expect(askAll({ right: 0, refused: 0, wrong: 0 })).toEqual({ right: questions.length, refused: 0, wrong: 0 });
  contents[contents.length - 1] ^= 1;

  const counts = { right: 0, refused: 0, wrong: 0 };
  for (const [i, id] of ids.entries())
    for (const at of [IDS_AT + i * 20, IDS_AT + i * 20 + 1, FANOUT_AT + parseInt(id.slice(0, 2), 16) * 4 + 3])
      for (let bit = 0; bit < 8; bit++) {
        contents[at] ^= 1 << bit;
        askAll(counts);
        contents[at] ^= 1 << bit;
      }
  expect(counts.wrong).toBe(0);
  expect(counts.refused).toBeGreaterThan(0);
});
