import { randomBelow, streamsOf } from '../core/random.js';
import { grouped, percent } from '../core/words.js';
import { rowOf } from '../oracle/adjacency.js';
import { EdgeCollector, type SimpleGraph } from '../oracle/edge-collector.js';
import { memoryOracle } from '../oracle/memory/memory-oracle.js';
import { numberedNames } from '../oracle/memory/names.js';
import type { Oracle } from '../oracle/types.js';
import type { CheckResult } from '../testers/definition.js';
import type { Baseline } from '../testers/drift/baseline.js';
import { planPlanted } from './planted-options.js';
import { plant, plantedGraph } from './planted.js';

const VERTICES = 300_000;
const COMMUNITIES = 2000;
/** The share of the edges that the demo's bad import attaches to the wrong vertex. */
const SCRAMBLED = 0.04;

/** Runs a check by its name. */
type Ask = (check: string, graph: Oracle, options?: object) => Promise<CheckResult>;

/** The demo as a series of sentences and results. */
export async function* demoSteps(ask: Ask): AsyncGenerator<string | CheckResult> {
  yield `Generating a graph of ${grouped(VERTICES)} vertices, with hubs and ${grouped(COMMUNITIES)} communities of many sizes…`;
  const sizes = Array.from({ length: COMMUNITIES }, (_, rank) => (rank + 10) ** -0.5);
  const edges = plant(
    planPlanted({ vertices: VERTICES, sizes, degree: 10, leak: 0.12, heavyTails: true }),
  );
  const graph = oracleOf(edges);
  yield '\naudit: What shape is it in?\n';
  yield await ask('audit', graph);

  let baseline: Baseline | undefined;
  const saving = await ask('drift', graph, {
    onBaseline: (saved: Baseline) => void (baseline = saved),
  });
  yield `\ndrift: A baseline is saved, and then a bad import moves ${percent(SCRAMBLED)} of the edges. Does it show?\n`;
  yield baseline ? await ask('drift', oracleOf(scrambled(edges)), { baseline }) : saving;
  yield '\nNow try your own: graphsonde audit neo4j://127.0.0.1:7687 --html report.html';
}

/** For programs, the demo is one result of `clusters`. */
export function demoResult(ask: Ask): Promise<CheckResult> {
  return ask('clusters', plantedGraph({ vertices: 1_000_000, clusters: 4 }), { k: 4 });
}

function oracleOf(graph: SimpleGraph): Oracle {
  return memoryOracle(graph, numberedNames(VERTICES), { kind: 'planted' });
}

function scrambled(graph: SimpleGraph): SimpleGraph {
  const random = streamsOf('demo')('scrambled');
  const edges = new EdgeCollector();
  for (let vertex = 0; vertex < VERTICES; vertex++) {
    for (const other of rowOf(graph, vertex))
      if (vertex < other)
        edges.add(vertex, random() < SCRAMBLED ? randomBelow(random, VERTICES) : other);
  }
  return edges.build(VERTICES);
}
