import type { Metered } from '../../oracle/metered.js';
import { streamsOf, type Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { triangleVertexSpace } from '../triangles/vertex-walk.js';
import { SlotIndex } from '../walks/slot-index.js';
import { vertexSpace, type WalkSpace } from '../walks/space.js';
import { partyAt, stepApart, Terrain } from '../walks/walkers.js';
import { winnerOf, type Model, type Motif, type Querying } from './model.js';

/** A vertex's own neighbours say the most about it; each further step counts for less. */
const STEP_WEIGHTS = [0.5, 1, 0.5];
/** The winning cluster needs this many times the votes of the next. */
const MARGIN = 1.2;
/** Queries whose walkers are held at once. */
const QUERIES_PER_ROUND = 2000;

export function spaceOf(motif: Motif, oracle: Metered, streams: Streams): WalkSpace {
  return (motif === 'triangle' ? triangleVertexSpace : vertexSpace)(oracle, streams);
}

/** What one query's walks found. */
export interface Sounding {
  readonly votes: Float64Array;
  /** Of the last step: the share of its mass on labelled vertices, and the vertices that it reached. */
  hits: number;
  reach: number;
}

/** Walks two steps from each vertex, with randomness that depends on the seed and the vertex alone. */
export async function sound(
  oracle: Metered,
  model: Model,
  querying: Querying,
  slots: readonly Slot[],
): Promise<Sounding[]> {
  const streams = streamsOf(model.seed);
  const terrain = new Terrain(spaceOf(model.motif, oracle, streams), oracle.meter, querying);
  const parties = slots.map((slot) => partyAt(slot, querying.walkers, streams('query', slot)));
  const soundings = slots.map((): Sounding => ({
    votes: new Float64Array(model.k),
    hits: 0,
    reach: 0,
  }));
  const reached = new SlotIndex(querying.walkers * querying.spreadLimit);
  for (const weight of STEP_WEIGHTS) {
    await terrain.look(parties);
    parties.forEach((party, query) => {
      const sounding = soundings[query]!;
      reached.clear();
      let hits = 0;
      for (const list of party.lists) {
        terrain.spread(list, party.random, (slot, mass) => {
          const label = model.labels.clusterOf(slot);
          reached.numberOf(slot);
          if (label < 0) return;
          sounding.votes[label]! += weight * mass;
          hits += mass;
        });
      }
      Object.assign(sounding, { hits: hits / querying.walkers, reach: reached.size });
      stepApart(party);
    });
  }
  return soundings;
}

/** The cluster of each vertex, or null for an outlier. */
export async function classify(
  oracle: Metered,
  model: Model,
  slots: readonly Slot[],
): Promise<(number | null)[]> {
  const { querying } = model;
  const orNull = (label: number): number | null => (label < 0 ? null : label);
  if (!querying) return slots.map((slot) => orNull(model.labels.clusterOf(slot)));
  oracle.meter.phase = 'placing vertices';
  const clusters: (number | null)[] = [];
  for (let from = 0; from < slots.length; from += QUERIES_PER_ROUND) {
    for (const { votes, hits, reach } of await sound(
      oracle,
      model,
      querying,
      slots.slice(from, from + QUERIES_PER_ROUND),
    )) {
      clusters.push(
        hits < querying.leastHits || reach < querying.leastReach
          ? null
          : orNull(winnerOf(votes, MARGIN)),
      );
    }
  }
  return clusters;
}
