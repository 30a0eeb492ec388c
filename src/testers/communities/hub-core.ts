import type { Random } from '../../core/random.js';
import { degreeOf } from '../../oracle/adjacency.js';
import { EdgeCollector } from '../../oracle/edge-collector.js';
import { withUnitMean } from '../../oracle/weights.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { leiden } from '../network-analysis.js';
import { degreesOf, type EdgeEnds } from './edge-ends.js';
import { majorityLabels, type Labelling } from './placement.js';

const ROUNDS = 4;
/** Leiden takes two or three seconds on this many. */
const MOST_EDGES = 600_000;

/** The share of all edge ends that the `count` vertices of highest degree hold. */
export function shareAtHubs(sample: EdgeEnds, count: number): number {
  const ends = degreesOf(sample).sort(([a], [b]) => b - a);
  const total = ends.reduce((sum, [, weight]) => sum + weight, 0);
  let share = 0;
  for (const [degree, weight] of ends) {
    count -= (sample.endCount * weight) / total / degree;
    if (count < 0) break;
    share += weight / total;
  }
  return share;
}

/** Reads the vertices with the most links into what has been read, which are mostly hubs, within both limits. */
export async function readHubs(
  graph: SeenGraph,
  mostRead: number,
  mostEntries: number,
): Promise<void> {
  for (let left = ROUNDS; left > 0 && graph.entryCount < mostEntries; left--) {
    const links = graph.linksFromRead();
    const unread = [...links.keys()].filter((vertex) => !graph.isRead(vertex));
    const affordable = ((mostEntries - graph.entryCount) * graph.readCount) / graph.entryCount;
    const count = Math.floor(Math.min(mostRead - graph.readCount, affordable) / left);
    await graph.read(graph.highest(unread, (vertex) => links[vertex]!, count));
  }
}

/** Runs Leiden on the edges that have been seen, or on a random part of them. */
export async function labelHubs(
  graph: SeenGraph,
  random: Random,
  yieldToEvents: () => Promise<void>,
): Promise<Labelling> {
  const links = graph.linksFromRead();
  const read = [...links.keys()].filter((vertex) => graph.isRead(vertex));
  const inner = read.reduce((sum, vertex) => sum + links[vertex]!, 0) / 2;
  // An unread vertex that was seen once would only follow its neighbour.
  const isBridge = (vertex: number): boolean => !graph.isRead(vertex) && links[vertex]! > 1;
  const outer = links.reduce((sum, seen, vertex) => sum + (isBridge(vertex) ? seen : 0), 0);
  const bridgesKept = (MOST_EDGES - inner) / outer;
  const kept = Math.min(1, MOST_EDGES / inner);
  let count = 0;
  const numbers = Int32Array.from(links, (_, vertex) =>
    graph.isRead(vertex) || (isBridge(vertex) && random() < bridgesKept) ? count++ : -1,
  );
  const edges = new EdgeCollector(graph.weighted ? 'total' : undefined);
  for (const vertex of read) {
    const weights = graph.weightsOf(vertex);
    graph.neighborsOf(vertex).forEach((other, at) => {
      const wanted = numbers[other]! >= 0 && (vertex < other || !graph.isRead(other));
      if (wanted && (kept === 1 || random() < kept))
        edges.add(numbers[vertex]!, numbers[other]!, weights?.[at]);
    });
  }
  const taken = edges.build(count);
  const found = await leiden(withUnitMean(taken), random, yieldToEvents);
  const labelOf = (vertex: number): number =>
    numbers[vertex]! >= 0 && degreeOf(taken, numbers[vertex]!) > 0 ? found[numbers[vertex]!]! : -1;
  const voters = read
    .map((vertex) => [vertex, labelOf(vertex)] as const)
    .filter(([, label]) => label >= 0);
  const labels = majorityLabels(graph, voters).map((label, vertex) =>
    labelOf(vertex) >= 0 ? labelOf(vertex) : label,
  );
  const firm = new Uint8Array(labels.length);
  for (const [vertex] of voters) firm[vertex] = 1;
  return { labels, firm };
}
