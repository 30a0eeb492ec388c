import { pairNoise } from '../../core/random.js';
import { degreeOf, rowOf } from '../../oracle/adjacency.js';
import { EdgeSampler } from '../../oracle/edge-sampler.js';
import type { Metered } from '../../oracle/metered.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import { VertexSampler } from '../../oracle/sampler.js';
import type { Neighborhood, NeighborOracle, Slot } from '../../oracle/types.js';
import { strongNeighbors } from '../../oracle/weights.js';
import { classify, type Placement } from '../membership/classify.js';
import { winnerOf, type Model } from '../membership/model.js';
import type { Run } from '../run.js';
import { HIERARCHY } from '../tuning.js';
import type { End, ObservedEdge } from './contraction.js';

/** With `lists`, a quick answer from them alone will do where it is clear. Without, it is thorough. */
export type Placer = (
  slots: readonly Slot[],
  lists?: readonly Neighborhood[],
) => Promise<Placement[]>;

export interface Member extends End {
  readonly slot: Slot;
}

export interface Observation {
  readonly edges: ObservedEdge<Member>[];
  /** Those that have an edge. */
  readonly vertices: number;
}

const EDGES_PER_ROUND = 4000;

export function placerOf(oracle: Metered, model: Model): Placer {
  const votes = new Float64Array(model.k);
  const byNeighbors = (list: Neighborhood): number => {
    votes.fill(0);
    const neighbors = strongNeighbors(list);
    for (let at = 0; at < neighbors.length; at++) {
      const label = model.labels.clusterOf(neighbors[at]!);
      if (label >= 0) votes[label]!++;
    }
    const winner = winnerOf(votes, HIERARCHY.quickMargin);
    return votes[winner]! >= HIERARCHY.quickVotes ? winner : -1;
  };
  return (slots, lists) =>
    classify(oracle, model, slots, {
      thorough: !lists,
      quick:
        lists && model.querying && model.motif === 'edge'
          ? (at) => byNeighbors(lists[at]!)
          : undefined,
    });
}

/** Edges between clusters are rare, and one wrong end looks like one. So each is placed twice. */
export async function observeSample(
  run: Run<NeighborOracle>,
  place: Placer,
  k: number,
  count: number,
): Promise<Observation> {
  const { oracle, streams } = run;
  const endOf = endMaker(run, k);
  const sampler = new EdgeSampler(oracle, streams);
  const edges: ObservedEdge<Member>[] = [];
  for (let left = count; left > 0; left -= EDGES_PER_ROUND) {
    oracle.meter.phase = 'sampling edges';
    const drawn = await sampler.draw(Math.min(left, EDGES_PER_ROUND));
    const slots = drawn.flatMap(({ ends }) => ends);
    const lists = drawn.flatMap((edge) => edge.lists);
    const placed = await place(slots, lists);
    const crosses = (at: number): boolean =>
      placed[at]!.cluster === null || placed[at]!.cluster !== placed[at ^ 1]!.cluster;
    const crossing = [...slots.keys()].filter(crosses);
    (await place(crossing.map((at) => slots[at]!))).forEach(
      (placement, index) => (placed[crossing[index]!] = placement),
    );
    const endAt = (at: number): Member =>
      endOf(slots[at]!, placed[at]!.cluster, Math.max(1, lists[at]!.neighbors.length));
    drawn.forEach(({ weight }, index) =>
      edges.push({
        ends: [endAt(2 * index), endAt(2 * index + 1)],
        weight,
        doubtful: crosses(2 * index) && !(placed[2 * index]!.clear && placed[2 * index + 1]!.clear),
      }),
    );
  }
  if (edges.length === 0) throw run.noEdges();
  const census = new VertexSampler(oracle, streams('isolated'));
  await census.first(2000);
  return { edges, vertices: oracle.source.vertexCount * (1 - census.isolated / census.met) };
}

export async function observeWhole(
  run: Run<NeighborOracle>,
  place: Placer,
  k: number,
  whole: WholeGraph,
): Promise<Observation> {
  const { slots, targets } = whole;
  if (targets.length === 0) throw run.noEdges();
  const endOf = endMaker(run, k);
  const ends = (await place([...slots])).map(({ cluster }, vertex) =>
    endOf(slots[vertex]!, cluster, degreeOf(whole, vertex)),
  );
  const edges: ObservedEdge<Member>[] = [];
  ends.forEach((end, vertex) => {
    for (const other of rowOf(whole, vertex))
      if (vertex < other) edges.push({ ends: [end, ends[other]!], weight: 1 });
  });
  return { edges, vertices: ends.filter(({ degree }) => degree > 0).length };
}

function endMaker(
  { streams }: Run<NeighborOracle>,
  k: number,
): (slot: Slot, cluster: number | null, degree: number) => Member {
  const noise = pairNoise(streams('ties'));
  return (slot, cluster, degree) => ({ slot, group: cluster ?? k, degree, tie: noise(slot, slot) });
}
