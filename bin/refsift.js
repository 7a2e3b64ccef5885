#!/usr/bin/env node
// Starts dist/cli.js. Compiling that file takes longer than a small query does, so it starts from compiled code:
// the code cache that the build made, if this is the Node that ran the build, and otherwise Node's own compile cache.
const fs = require('node:fs');

const BUNDLE = `${__dirname}/../dist/cli.js`;
const PIECE_SIZE = 32768;

/**
 * V8 accepts a code cache from any Node with the same V8, and may then crash. So the file's name identifies one Node
 * executable. scripts/code-cache.js writes the file, and spells the name in the same way.
 */
function codeCachePath() {
  const { size, mtimeMs } = fs.statSync(process.execPath);
  const node = [process.version, process.platform, process.arch, size, Math.floor(mtimeMs / 1000)].join('-');
  return `${BUNDLE}.${node}.cache`;
}

/**
 * V8 checks neither that a code cache is intact nor that the source is unchanged. So the file holds the source and two
 * copies of the code, and we compare them: that is quicker than loading a module that has a checksum. One buffer is
 * used for the source and then for the code, because fresh memory costs more than the reading does.
 */
function readCodeCache() {
  const files = [];
  try {
    for (const path of [codeCachePath(), BUNDLE]) files.push(fs.openSync(path));
    const [cache, bundle] = files;
    const [buffer, piece] = [fs.fstatSync(cache).size, PIECE_SIZE].map((size) => Buffer.allocUnsafe(size));
    const cacheContinuesWithBuffer = (length) => {
      for (let start = 0; start < length; start += PIECE_SIZE) {
        const size = Math.min(PIECE_SIZE, length - start);
        if (fs.readSync(cache, piece, 0, size, null) < size || piece.compare(buffer, start, start + size, 0, size))
          return false;
      }
      return true;
    };
    const sourceSize = fs.readSync(bundle, buffer, 0, buffer.length, null);
    const codeSize = (buffer.length - sourceSize) / 2;
    if (codeSize === 0 || !cacheContinuesWithBuffer(sourceSize)) return undefined;
    const source = buffer.toString('latin1', 0, sourceSize);
    if (fs.readSync(cache, buffer, 0, codeSize, null) !== codeSize || !cacheContinuesWithBuffer(codeSize))
      return undefined;
    return { source, cachedData: buffer.subarray(0, codeSize) };
  } catch {
    return undefined; // there is no cache for this Node, or it cannot be read
  } finally {
    for (const file of files) fs.closeSync(file);
  }
}

function loadBundle() {
  const cached = readCodeCache();
  if (cached) {
    const { Script } = require('node:vm');
    return new Script(cached.source, { filename: BUNDLE, cachedData: cached.cachedData }).runInThisContext();
  }
  // Node has this from 22.8. It keeps the cache in the temporary directory, and checks it itself.
  if (!process.version.startsWith('v20.')) require('node:module').enableCompileCache?.();
  return require(BUNDLE);
}

loadBundle()(require).main();
