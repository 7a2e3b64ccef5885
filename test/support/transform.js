const { transformSync } = require('esbuild');

exports.process = (source, sourcefile) =>
  transformSync(source, { sourcefile, loader: sourcefile.endsWith('.ts') ? 'ts' : 'js', format: 'cjs', target: 'node20', sourcemap: 'inline' });
