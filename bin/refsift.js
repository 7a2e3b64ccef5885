#!/usr/bin/env node
// Starts the bundle from V8's code cache, because compiling it takes longer than a small query does.
// V8 rejects a cache that another version of Node wrote, and then compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/../dist/cli.js`;
const isPlain = !process.argv.some((word) => /^(branch|tag)$|^--(?!count|start-after)/.test(word));
const cache = `${filename}.${isPlain ? 'plain' : 'everyday'}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
script.runInThisContext()(require).main();
