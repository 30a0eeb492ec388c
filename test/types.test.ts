import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { LONG } from './support/long.js';
import { examplesOf, pages } from './support/manual.js';

/** The errors of some TypeScript files, each compiled as a strict caller of the package. */
function errorsIn(codeByName) {
  const files = new Map(
    Object.entries(codeByName).map(([name, code]) => [resolve(`test/${name}.mts`), code]),
  );
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    paths: { graphsonde: [resolve('src/index.ts')], 'graphsonde/*': [resolve('src/*.ts')] },
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => files.get(name) ?? readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .flatMap((name) => [
      ...program.getSyntacticDiagnostics(program.getSourceFile(name)),
      ...program.getSemanticDiagnostics(program.getSourceFile(name)),
    ])
    .map((error) => ts.formatDiagnostic(error, host));
}

const NARROWING = `
import * as g from 'graphsonde';
declare const graph: g.Oracle;
const strict = await g.balance(graph, { seed: 1 });
if (strict.verdict === 'reject') strict.witness.cycle satisfies readonly string[];
strict satisfies g.BalanceResult;
if (strict.witness) ('cycle' in strict.witness ? strict.witness.signs : strict.witness.edges).length;
const tolerant = await g.balance(graph, { tolerance: 0.1 });
// @ts-expect-error It may have no witness, or one of edges.
if (tolerant.verdict === 'reject') tolerant.witness.cycle;

const found: g.CommunitiesResult = await g.communities(graph);
// @ts-expect-error An inconclusive result has none.
found.estimates.modularity.value;
if (found.verdict !== 'inconclusive') found.estimates.modularity satisfies g.Estimate;
declare const any: g.AnyResult;
if (any.verdict === 'accept') {
  if (any.check === 'audit') any.estimates.shape satisfies g.Shape;
  if (any.check === 'clusters') any.estimates.clusters satisfies number;
  if (any.check === 'profile') any.estimates.meanDegree satisfies g.Estimate;
  if (any.check === 'hierarchy') any.estimates.tree satisfies g.Tree<number>;
  if (any.check === 'repair') any.estimates.addedEdges satisfies g.Estimate;
}

interface Mine extends g.ClustersOptions { readonly note?: string }
({ k: 2, mode: 'sampled' }) satisfies Mine;
// @ts-expect-error k is required.
await g.clusters(graph, {});
// @ts-expect-error There is no such mode.
await g.profile(graph, { mode: 'fast' });
`;

test(
  "the manual's examples compile under strict TypeScript, and results narrow by their verdict",
  LONG,
  () => {
    const examples = pages.flatMap((page) =>
      examplesOf(page)
        .filter(({ language }) => ['js', 'ts'].includes(language))
        .map(({ code }, index) => [`${page.replace(/\W/g, '-')}-${index}`, code]),
    );
    expect(examples.length).toBeGreaterThan(5);
    const errors = errorsIn({
      ...Object.fromEntries(examples),
      narrowing: NARROWING,
      wrong: 'export const one: string = 1;',
    });
    expect(errors).toEqual([expect.stringContaining('wrong.mts')]);
  },
);

test('every type that an export mentions is exported too', () => {
  const api = readFileSync('test/fixtures/api.txt', 'utf8');
  const exported = new Set(api.match(/(?<=^\w+ )\w+/gm));
  const mentioned = api.replace(/^\w+ \S+|"[^"]*"/gm, '').match(/\b[A-Z]\w+/g);
  const builtIn =
    /^(Promise|Readonly(Map)?|Record|Partial|Pick|Omit|(Async)?Iterable|ArrayLike|AbortSignal|URL|Uint8Array|ArrayBufferLike)$/;
  const parameters = ['Check', 'Leaf'];
  const ofDependencies = /^(Driver|Kafka|ConnectionOptions|AbstractGraph|Attributes)$/;
  const unnamed = mentioned.filter(
    (name) =>
      !exported.has(name) &&
      !parameters.includes(name) &&
      !builtIn.test(name) &&
      !ofDependencies.test(name),
  );
  expect([...new Set(unnamed)]).toEqual([]);
});
