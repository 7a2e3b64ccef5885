// Makes a copy of the Bun runtime deaf to its own environment variables.
//
// Bun reads these before any of our code runs, and has no option to ignore them. `BUN_BE_BUN=1` would turn refsift into
// Bun's own command line, `BUN_OPTIONS=--preload=x.js` would run other code, and the `BUN_INSPECT` that an editor's
// debug terminal sets would make it wait for a debugger. So the build changes one letter of each name in the
// runtime's bytes: Bun then looks for `_UN_OPTIONS`, for example, which nobody sets. The environment itself is
// untouched, so gpg and other child programs still inherit all of it.
//
// test/executable/isolation.test.js tries every name that the runtime mentions.

/** The starts of names that the runtime holds as text. Those after the second belong to libraries inside Bun. */
const NAMES_IN_TEXT =
  /(?<!_)BUN_[A-Z]|NODE_(?:CHANNEL_|UNIQUE_ID|DEBUG)|JSC_SIGNAL_FOR_GC|JavaScriptCoreUseJIT|WTF_numberOf|SIMDUTF_FORCE/g;

/** Parts of the prefixes `BUN_JSC_` and `mimalloc_`, which the runtime's machine code compares one letter at a time. */
const NAMES_IN_CODE = ['JSC_', 'malloc_'];
const MOST_BYTES_BETWEEN_COMPARISONS = 40;

const escaped = (byte) => `\\x${byte.toString(16).padStart(2, '0')}`;

/**
 * For each processor: a pattern for the instruction that compares something with a letter, which captures the byte that
 * holds the letter, and the bit of that byte to flip to get a neighbouring letter.
 */
const COMPARISONS = {
  // `cmp byte [register + offset], letter` or `cmp register, letter`
  x64: { pattern: (code) => `(?:\\x80[\\x78-\\x7f].|[\\x80\\x83][\\xf8-\\xff])(${escaped(code)})`, bit: 1 },
  // `cmp w, #letter`. Its second byte has the letter's low six bits above two bits of the register.
  arm64: {
    pattern: (code) => `.([${escaped((code & 63) << 2)}-${escaped(((code & 63) << 2) + 3)}])\\x01\\x71`,
    bit: 4,
  },
};

/** Changes `runtime`, a Buffer, in place. `target` is a name such as `linux-x64`. */
export function hideVariables(runtime, target) {
  const text = runtime.toString('latin1');
  for (const { index } of text.matchAll(NAMES_IN_TEXT)) runtime.write('_', index);

  const { pattern, bit } = COMPARISONS[target.split('-')[1]];
  for (const name of NAMES_IN_CODE) {
    const comparisons = [...Buffer.from(name)].map(pattern).join(`.{0,${MOST_BYTES_BETWEEN_COMPARISONS}}?`);
    const found = [...text.matchAll(new RegExp(comparisons, 'dgs'))];
    // Changing the wrong instruction would be far worse than failing to build.
    if (found.length !== 1)
      throw new Error(`Bun for ${target} compares with '${name}' in ${found.length} places, not 1`);
    const [firstLetter] = found[0].indices[1];
    runtime[firstLetter] ^= bit;
  }
}
