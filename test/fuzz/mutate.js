const EDGE_VALUES = [0, 1, 0x7f, 0x80, 0xff, 0x0a, 0x20, 0x2f];

/** One to four small changes. `tokens` are pieces of the format's own syntax, which plain noise would rarely hit on. */
function mutate(original, { below, chance, pick }, tokens = []) {
  let data = Buffer.from(original);
  for (let changes = 1 + below(4); changes > 0; changes--) {
    // Headers and trailers steer a parser most.
    const at = pick([
      below(data.length),
      below(data.length),
      below(Math.min(64, data.length)),
      Math.max(0, data.length - 1 - below(80)),
    ]);
    const length = 1 + below(pick([4, 4, 64]));
    const from = below(data.length);
    const splice = (removed, added) =>
      (data = Buffer.concat([data.subarray(0, at), Buffer.from(added, 'latin1'), data.subarray(at + removed)]));
    if (tokens.length > 0 && chance(0.5)) splice(below(3), pick(tokens));
    else
      pick([
        () => (data[at] ^= 1 << below(8)),
        () => (data[at] ^= 1 << below(8)),
        () => (data[at] = below(256)),
        () => data.fill(pick(EDGE_VALUES), Math.min(at, data.length), Math.min(at + length, data.length)),
        () => data.copy(data, at, from, from + length),
        () => (chance(0.5) ? splice(length, '') : splice(0, data.subarray(from, from + length))),
        () => chance(0.3) && splice(data.length, ''),
      ])();
  }
  return data;
}

module.exports = { mutate };
