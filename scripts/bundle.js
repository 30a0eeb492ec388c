// Runs after tsc. It bundles the command line, which then starts sooner, and networkanalysis-ts, which
// ships ES modules in a CommonJS package: Node loads those only from 20.19 on.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const LIBRARY = 'networkanalysis-ts';
const licence = readFileSync(`node_modules/${LIBRARY}/LICENSE`, 'utf8');

const common = {
  bundle: true,
  packages: 'external',
  alias: { [LIBRARY]: `./node_modules/${LIBRARY}/index.js` },
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  footer: { js: `/*! Contains ${LIBRARY}.\n\n${licence}*/` },
};

await build({
  ...common,
  entryPoints: ['src/cli/bin.ts'],
  define: { 'import.meta.url': '__filename' },
  outfile: 'dist/cli/graphsonde.cjs',
});
await build({
  ...common,
  entryPoints: ['src/testers/communities/network-analysis.ts'],
  format: 'esm',
  outfile: 'dist/testers/communities/network-analysis.js',
});
