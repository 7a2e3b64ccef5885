// The kernel reads the head of a usual commit or tag by itself. Whatever it accepts must be what the parsers make of the text.
const { crc32, deflateSync } = require('node:zlib');
const { emptyId, SHA1, SHA256, toHex } = require('../../lib/base/object-id');
const { timeOf } = require('../../lib/fields/date-fields');
const { ObjectView } = require('../../lib/fields/object-view');
const { CommitHeader } = require('../../lib/objects/commit');
const { kernel } = require('../../lib/objects/kernel');
const { TYPE_NAMES, typeFromName } = require('../../lib/objects/object-type');
const { HAS_HEAD, WANTS_ANY_HEAD } = require('../../lib/objects/packs/kernel-entry');
const { usualHead } = require('../../lib/objects/usual-head');
const { entryHeader } = require('../support/pack-writer');
const { seeded } = require('../support/random');
const { bytes } = require('../support/sandbox');

const ODD_DATES = ['0', '86399', '4294967296', '99999999999', '-1500000000', '01500000000', ''];
const ODD_ZONES = ['+9999', '-9999', '+', '+01', '+01000', '0100', ''];
const STRAY = ['', '\0', '\n', '\t', ' ', '<', '>', '> 1600000000 +0000', '-', '0', 'A', 'g', '\xff'];

function randomObject({ below, chance, pick, some }, type, hash) {
  const id = () => some(hash.hexLength, hash.hexLength, () => below(16).toString(16)).join('');
  const date = () => (chance(0.1) ? pick(ODD_DATES) : pick([1e6, 2 ** 31, 2 ** 32 - 1, below(2 ** 32)]));
  const zone = () => (chance(0.1) ? pick(ODD_ZONES) : pick(['+0000', '-0730', '+1400']));
  const name = () => 'n'.repeat(pick([0, 9, 9, 200, 1100]));
  const identity = () => `${name()} <a@example.com> ${date()} ${zone()}\n`;
  const head =
    type === 'commit'
      ? `tree ${id()}\n${some(0, 3, () => `parent ${id()}\n`).join('')}author ${identity()}committer ${identity()}`
      : `object ${id()}\ntype ${pick(TYPE_NAMES)}\ntag ${name()}\n${chance(0.9) ? `tagger ${identity()}` : ''}`;
  const text = head + pick(['', '\nsubject\n']);
  const at = text.length - below(pick([text.length, 80]));
  return chance(0.5) ? text : text.slice(0, at) + pick(STRAY) + text.slice(at + pick([0, 1, Infinity]));
}

function kernelReadsEntry(text, type, hash, crcError = 0) {
  const entry = Buffer.concat([entryHeader(type, text.length), deflateSync(bytes(text))]);
  const wasm = kernel();
  wasm.load(entry, 0, entry.length, 0);
  const crc = crc32(entry) ^ crcError;
  return (wasm.exports.readEntry(wasm.input, entry.length, crc, WANTS_ANY_HEAD, hash.words, 0, 0) & HAS_HEAD) !== 0;
}

const kernelParses = (text, type, hash) => usualHead().parse({ type: typeFromName(type), content: bytes(text) }, hash);

const viewOfText = (text, type, hash) =>
  new ObjectView({ layout: { hash }, objects: { typeOf: () => typeFromName(type), readText: () => text } });

const commitFacts = ({ tree, parents, parentCount, date }, dateOf) => ({
  ids: [tree, ...parents.slice(0, parentCount)].map(toHex),
  dates: [date, dateOf('author'), dateOf('creator')],
});

/** Each gives the facts in the kernel's head, and then those that the parsers find in the text. */
const COMPARISONS = {
  commit(object, hash) {
    const header = new CommitHeader(hash);
    usualHead().copyCommit(header);
    return [
      commitFacts(header, (signer) => usualHead().date(signer)),
      commitFacts(object.commit, (signer) => timeOf(object, signer)?.seconds),
    ];
  },
  tag(object, hash) {
    const target = emptyId(hash);
    usualHead().copyTarget(target, 0, hash.words);
    // A date of 0 sends the reader to the text.
    const date = usualHead().date('creator');
    return [
      [toHex(target), usualHead().targetType, date],
      [toHex(object.tag.target), object.tag.targetType, date && timeOf(object, 'creator')?.seconds],
    ];
  },
};

describe.each([SHA1, SHA256])('with $name', (hash) => {
  test.each(['commit', 'tag'])('the kernel agrees with the parsers on each %s', (type) => {
    const random = seeded(hash.words);
    const texts = Array.from({ length: 4000 }, () => randomObject(random, type, hash));
    for (const read of [kernelReadsEntry, kernelParses]) {
      let dated = 0;
      for (const text of texts) {
        if (!read(text, type, hash)) continue;
        const [byKernel, byParsers] = COMPARISONS[type](viewOfText(text, type, hash), hash);
        expect([text, byKernel]).toEqual([text, byParsers]);
        if (usualHead().date('creator') !== 0) dated++;
      }
      expect(dated).toBeGreaterThan(400);
    }
    expect(texts.filter((text) => kernelReadsEntry(text, type, hash, 1))).toEqual([]);
  });
});
