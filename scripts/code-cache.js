const fs = require('node:fs');
const script=new (require('vm').Script)(fs.readFileSync('dist/cli.js','latin1'));
const cli=script.runInThisContext()(require);
const w=fs.writeSync; fs.writeSync=(d,b,o)=>b.length-o;
for (const a of [['-C','/opt/ref/bench/small','list'],['-C','/opt/ref/bench/forge-reftable','list','--count=100','--start-after=refs/pull/300000/head']]) cli.run(a);
fs.writeSync=w;
fs.writeFileSync('dist/cli.js.cache', script.createCachedData());
