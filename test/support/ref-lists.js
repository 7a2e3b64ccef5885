const { createHash } = require('node:crypto');
const { runInProcess } = require('./in-process');

const idOf = (text, hash = 'sha1') => createHash(hash).update(text).digest('hex');

/** What `git ls-remote --tags` prints for these names. Each is on a commit of its own, but `v3=v3.4.1` shares one. */
const tagList = (names) =>
  names
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => `${idOf(word.split('=').at(-1))}\trefs/tags/${word.split('=')[0]}\n`)
    .join('');

/** Runs `refsift tag` on such a list, with no repository. */
const onTags = (sandbox, names, args) =>
  runInProcess(['-C', sandbox.root, 'tag', '--refs-from=-', ...args.split(' ')], {
    env: sandbox.env,
    input: tagList(names),
  });

module.exports = { idOf, onTags, tagList };
