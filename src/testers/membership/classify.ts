import { streamsOf, type Streams } from '../../core/random.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';
import { SlotIndex } from '../slot-index.js';
import { triangleVertexSpace } from '../triangles/vertex-walk.js';
import { QUERY } from '../tuning.js';
import { vertexSpace, type WalkSpace } from '../walks/space.js';
import { RandomWalk, stepApart, walkersAt } from '../walks/walkers.js';
import { givenClusters } from './labelled/given.js';
import { winnerOf, type Model, type Motif, type QueryPlan } from './model.js';

/** Queries whose walkers are held at once. */
const QUERIES_PER_ROUND = 2000;

export function spaceOf(motif: Motif, oracle: Metered, streams: Streams): WalkSpace {
  return (motif === 'triangle' ? triangleVertexSpace : vertexSpace)(oracle, streams);
}

/** What one query's walks found. */
interface QueryVotes {
  readonly votes: Float64Array;
  /** Of the last usual step: the share of its mass on labelled vertices, and the vertices that it reached. */
  hits: number;
  reach: number;
}

export interface Placement {
  /** Null for an outlier. */
  readonly cluster: number | null;
  /** False if the vote was close. */
  readonly clear: boolean;
}

/**
 * Walks from each vertex, with randomness that depends on the seed and the vertex alone. The extra
 * steps are only taken while the vote is close, unless `thorough` asks for all of them.
 */
export async function collectVotes(
  oracle: Metered,
  model: Model,
  querying: QueryPlan,
  slots: readonly Slot[],
  thorough: boolean = false,
): Promise<QueryVotes[]> {
  const streams = streamsOf(model.seed);
  const walk = new RandomWalk(spaceOf(model.motif, oracle, streams), oracle.meter, querying);
  const queries = slots.map((slot) => ({
    group: walkersAt(slot, querying.walkers, streams('query', slot)),
    votes: new Float64Array(model.k),
    hits: 0,
    reach: 0,
  }));
  const reached = new SlotIndex(querying.walkers * querying.spreadLimit);
  const weights = [
    ...QUERY.stepWeights,
    ...Array<number>(querying.extraSteps ?? 0).fill(QUERY.extraWeight),
  ];
  let active = queries;
  for (const [step, weight] of weights.entries()) {
    const measuring = step === QUERY.stepWeights.length - 1;
    if (step >= QUERY.stepWeights.length && !thorough)
      active = active.filter(({ votes }) => winnerOf(votes, QUERY.finalMargin) < 0);
    await walk.lookUp(active.map(({ group }) => group));
    for (const query of active) {
      const { group, votes } = query;
      let hits = 0;
      if (measuring) reached.clear();
      const receive = (slot: Slot, mass: number): void => {
        const label = model.labels.clusterOf(slot);
        if (measuring) reached.numberOf(slot);
        if (label < 0) return;
        votes[label]! += weight * mass;
        hits += mass;
      };
      for (const list of group.lists) walk.spread(list, group.random, receive);
      if (measuring) [query.hits, query.reach] = [hits / querying.walkers, reached.size];
      stepApart(group);
    }
  }
  return queries;
}

/** `quick` may settle some vertices without a walk. It gives -1 for the others. */
export async function classify(
  oracle: Metered,
  model: Model,
  slots: readonly Slot[],
  {
    thorough = false,
    quick,
  }: { thorough?: boolean; quick?: ((index: number) => number) | undefined } = {},
): Promise<Placement[]> {
  const known = (await givenClusters(oracle, model, slots)).map((cluster, at) =>
    cluster < 0 && quick ? quick(at) : cluster,
  );
  const walked = await classifyByWalks(
    oracle,
    model,
    slots.filter((_, at) => known[at]! < 0),
    thorough,
  );
  let next = 0;
  return known.map((cluster) => (cluster >= 0 ? { cluster, clear: true } : walked[next++]!));
}

async function classifyByWalks(
  oracle: Metered,
  model: Model,
  slots: readonly Slot[],
  thorough: boolean,
): Promise<Placement[]> {
  const { querying } = model;
  const placed = (label: number, clear: boolean): Placement => ({
    cluster: label < 0 ? null : label,
    clear,
  });
  if (!querying) return slots.map((slot) => placed(model.labels.clusterOf(slot), true));
  oracle.meter.phase = 'placing vertices';
  const placements: Placement[] = [];
  for (let from = 0; from < slots.length; from += QUERIES_PER_ROUND) {
    const batch = slots.slice(from, from + QUERIES_PER_ROUND);
    for (const { votes, hits, reach } of await collectVotes(
      oracle,
      model,
      querying,
      batch,
      thorough,
    )) {
      const outliers = reach < querying.leastReach;
      placements.push(
        outliers || hits < querying.leastHits
          ? placed(-1, outliers)
          : placed(winnerOf(votes, QUERY.margin), winnerOf(votes, QUERY.clearMargin) >= 0),
      );
    }
  }
  return placements;
}
