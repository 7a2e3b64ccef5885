#!/usr/bin/env node
// Starts the bundle from V8's code cache, because compiling it takes longer than a small query does.
// V8 rejects a cache that another version of Node wrote, and then compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/../dist/cli.js`;
const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require).main();
