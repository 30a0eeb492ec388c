// Runs after tsc. It bundles the command line, which then starts sooner, and networkanalysis-ts, which
// ships ES modules in a CommonJS package: Node loads those only from 20.19 on.
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const PROGRAM = 'dist/cli/program.cjs';
/** What most commands load. Finding and loading these one by one would double its start. */
const AT_START = ['commander', 'csv-parse', 'lossless-json', 'ml-matrix', 'simple-statistics'];

function licenceOf(folder) {
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `/*! Contains ${folder.split('/').at(-1)}.\n\n${readFileSync(`${folder}/${file}`, 'utf8')}*/\n`;
}

async function bundle(entry, outfile, format, contained) {
  const { metafile } = await build({
    entryPoints: [entry],
    outfile,
    format,
    bundle: true,
    external: Object.keys(dependencies).filter((name) => !contained.includes(name)),
    alias: { 'ml-matrix': './node_modules/ml-matrix/src/index.js' },
    define: format === 'cjs' ? { 'import.meta.url': '__filename' } : {},
    platform: 'node',
    mainFields: ['module', 'main'],
    target: 'node20',
    logLevel: 'warning',
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/[^/]+/.exec(path) ?? [],
  );
  appendFileSync(outfile, [...new Set(packages)].map(licenceOf).join(''));
}

// V8 would take the code that it compiled from an earlier build.
for (const file of readdirSync('dist/cli').filter((name) => name.includes('.cache')))
  rmSync(`dist/cli/${file}`);
await bundle('src/cli/bin.ts', 'dist/cli/graphsonde.cjs', 'cjs', []);
await bundle('src/cli/program.ts', PROGRAM, 'cjs', AT_START);
// load-bundle.ts runs the program as a script, which has no `import()`, and passes it a stand-in.
writeFileSync(PROGRAM, readFileSync(PROGRAM, 'utf8').replaceAll(/\bimport\("/g, 'importModule("'));
await bundle('src/testers/network-analysis.ts', 'dist/testers/network-analysis.js', 'esm', []);
