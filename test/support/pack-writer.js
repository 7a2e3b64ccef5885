// Writes packs that Git would not: with any bytes as a delta, or with deltas in a circle.
const { createHash } = require('node:crypto');
const { deflateSync } = require('node:zlib');

const KINDS = { commit: 1, blob: 3, tag: 4, delta: 7 };
const sha1 = (data) => createHash('sha1').update(data).digest();
const uint32s = (values) => Buffer.from(new Uint32Array(values).buffer).swap32();

function entryHeader(kind, size) {
  const header = [(KINDS[kind] << 4) | (size % 16)];
  for (let rest = Math.floor(size / 16); rest > 0; rest = Math.floor(rest / 128)) header.push(rest % 128);
  return Buffer.from(header.map((byte, i) => (i < header.length - 1 ? byte | 0x80 : byte)));
}

/** Each object is `{ id, kind, data, base?, size? }`. The index is of version 1. */
function writePack(repo, name, objects) {
  const parts = [Buffer.from('PACK'), uint32s([2, objects.length])];
  let offset = 12;
  const entries = objects.map(({ id, kind, data, base = '', size = data.length }) => {
    parts.push(Buffer.concat([entryHeader(kind, size), Buffer.from(base, 'hex'), deflateSync(data)]));
    return { id, offset: (offset += parts.at(-1).length) - parts.at(-1).length };
  });
  const checksum = sha1(Buffer.concat(parts));
  entries.sort((a, b) => (a.id < b.id ? -1 : 1));
  const firstBytes = entries.map(({ id }) => parseInt(id.slice(0, 2), 16));
  const fanout = Array.from({ length: 256 }, (_, byte) => firstBytes.findLastIndex((first) => first <= byte) + 1);
  const index = Buffer.concat([
    uint32s(fanout),
    ...entries.flatMap((entry) => [uint32s([entry.offset]), Buffer.from(entry.id, 'hex')]),
    checksum,
  ]);
  repo.write(`objects/pack/pack-${name}.pack`, Buffer.concat([...parts, checksum]));
  repo.write(`objects/pack/pack-${name}.idx`, Buffer.concat([index, sha1(index)]));
}

/** An id that is spread like a real one. */
const madeUpId = (label) => sha1(String(label)).toString('hex');

module.exports = { entryHeader, madeUpId, sha1, writePack };
