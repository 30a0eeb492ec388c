import { grouped } from '../core/words.js';
import { clusters } from '../testers/clusters/clusters.js';
import type { CheckResult } from '../testers/definition.js';
import type { CheckOptions } from '../testers/options.js';
import { plantedGraph } from './planted.js';

const VERTICES = 1_000_000;

/** The demo as a series of sentences and results. */
export async function* demoSteps(options: CheckOptions): AsyncGenerator<string | CheckResult> {
  yield `Planting 4 clusters in a random graph of ${grouped(VERTICES)} vertices…`;
  const graph = plantedGraph({ vertices: VERTICES, clusters: 4 });
  for (const k of [4, 3]) {
    yield `\nDoes it split into at most ${k} clusters?`;
    yield await clusters(graph, { ...options, k });
  }
  yield '\nNow try your own: graphsonde clusters neo4j://127.0.0.1:7687 --k 4';
}
