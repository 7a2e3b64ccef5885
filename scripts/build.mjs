import { buildSync } from 'esbuild';
buildSync({
  entryPoints: { cli: 'lib/cli/main.ts', index: 'lib/index.ts' },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
});
