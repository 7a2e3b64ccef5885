// The kernel reads the head of a usual commit by itself. Whatever it accepts must be what the parsers make of the text.
const { crc32, deflateSync } = require('node:zlib');
const { viewOf } = require('../../lib/base/bytes');
const { SHA1, SHA256, toHex } = require('../../lib/base/object-id');
const { timeOf } = require('../../lib/fields/date-fields');
const { ObjectView } = require('../../lib/fields/object-view');
const { CommitHeader } = require('../../lib/objects/commit');
const { kernel } = require('../../lib/objects/kernel');
const { ObjectType } = require('../../lib/objects/object-type');
const { HAS_HEAD, HEADS, kernelHead } = require('../../lib/objects/packs/kernel-entry');
const { entryHeader } = require('../support/pack-writer');
const { seeded } = require('../support/random');
const { bytes } = require('../support/sandbox');

const ODD_DATES = ['0', '86399', '4294967296', '99999999999', '-1500000000', '01500000000', ''];
const ODD_ZONES = ['+9999', '-9999', '+', '+01', '+01000', '0100', ''];
const STRAY = ['', '\0', '\n', '\t', ' ', '<', '>', '> 1600000000 +0000', '-', '0', 'A', 'g', '\xff'];

function randomCommit({ below, chance, pick, some }, hash) {
  const id = () => some(hash.hexLength, hash.hexLength, () => below(16).toString(16)).join('');
  const date = () => (chance(0.1) ? pick(ODD_DATES) : pick([1e6, 2 ** 31, 2 ** 32 - 1, below(2 ** 32)]));
  const zone = () => (chance(0.1) ? pick(ODD_ZONES) : pick(['+0000', '-0730', '+1400']));
  const identity = () => `${'n'.repeat(pick([0, 9, 9, 200, 1100]))} <a@example.com> ${date()} ${zone()}\n`;
  const parents = some(0, 3, () => `parent ${id()}\n`).join('');
  const text = `tree ${id()}\n${parents}author ${identity()}committer ${identity()}${pick(['', '\nsubject\n'])}`;
  const at = text.length - below(pick([text.length, 80]));
  return chance(0.5) ? text : text.slice(0, at) + pick(STRAY) + text.slice(at + pick([0, 1, Infinity]));
}

const factsOf = ({ tree, parents, parentCount, date, isComplete }, dateOf) => ({
  ids: [tree, ...parents.slice(0, parentCount)].map(toHex),
  dates: [date, dateOf('author'), dateOf('committer')],
  isComplete,
});

function byKernel(text, hash, crcError = 0) {
  const entry = Buffer.concat([entryHeader('commit', text.length), deflateSync(bytes(text))]);
  const wasm = kernel();
  wasm.load(viewOf(entry), 0, entry.length, 0);
  const result = wasm.exports.readEntry(
    wasm.input,
    entry.length,
    crc32(entry) ^ crcError,
    1 << HEADS,
    hash.words,
    0,
    0,
  );
  if (!(result & HAS_HEAD)) return undefined;
  const header = new CommitHeader(hash);
  kernelHead().copyTo(header);
  return factsOf(header, (signer) => kernelHead().date(signer));
}

function byParsers(text, hash) {
  const object = new ObjectView({
    layout: { hash },
    objects: { typeOf: () => ObjectType.Commit, readText: () => text },
  });
  return factsOf(object.commit, (signer) => timeOf(object, signer)?.seconds);
}

test.each([SHA1, SHA256])('the kernel agrees with the parsers on $name commits', (hash) => {
  const random = seeded(hash.words);
  const commits = Array.from({ length: 6000 }, () => randomCommit(random, hash));
  const accepted = commits.filter((text) => byKernel(text, hash));
  for (const text of accepted) expect({ text, ...byKernel(text, hash) }).toEqual({ text, ...byParsers(text, hash) });
  expect(accepted.length).toBeGreaterThan(600);
  expect(byKernel(accepted[0], hash, 1)).toBeUndefined();
});
