#!/usr/bin/env node
process.argv.splice(2, 0, 'refs');
require('./refsift.js');
