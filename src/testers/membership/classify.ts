import type { Metered } from '../../oracle/metered.js';
import { streamsOf, type Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { triangleVertexSpace } from '../triangles/vertex-walk.js';
import { SlotIndex } from '../walks/slot-index.js';
import { vertexSpace, type WalkSpace } from '../walks/space.js';
import { partyAt, stepApart, Terrain } from '../walks/walkers.js';
import { winnerOf, type Model, type Motif, type Querying } from './model.js';

/** A vertex's own neighbours say the most about it; each further step counts for less. */
export const STEP_WEIGHTS = [0.5, 1, 0.5];
/** In a sparse graph, near votes come from the same few walks, and only farther ones outvote a stray. */
const EXTRA_WEIGHT = 2;
/** The winning cluster needs this many times the votes of the next. */
const MARGIN = 1.2;
/** A vote below this margin is close; one above the next needs no extra steps. */
const CLEAR_MARGIN = 2.5;
const FINAL_MARGIN = 4;
/** Queries whose walkers are held at once. */
const QUERIES_PER_ROUND = 2000;

export function spaceOf(motif: Motif, oracle: Metered, streams: Streams): WalkSpace {
  return (motif === 'triangle' ? triangleVertexSpace : vertexSpace)(oracle, streams);
}

/** What one query's walks found. */
interface Sounding {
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
export async function sound(
  oracle: Metered,
  model: Model,
  querying: Querying,
  slots: readonly Slot[],
  thorough: boolean = false,
): Promise<Sounding[]> {
  const streams = streamsOf(model.seed);
  const terrain = new Terrain(spaceOf(model.motif, oracle, streams), oracle.meter, querying);
  const queries = slots.map((slot) => ({
    party: partyAt(slot, querying.walkers, streams('query', slot)),
    votes: new Float64Array(model.k),
    hits: 0,
    reach: 0,
  }));
  const reached = new SlotIndex(querying.walkers * querying.spreadLimit);
  const weights = [...STEP_WEIGHTS, ...Array<number>(querying.extraSteps ?? 0).fill(EXTRA_WEIGHT)];
  let active = queries;
  for (const [step, weight] of weights.entries()) {
    const measuring = step === STEP_WEIGHTS.length - 1;
    if (step >= STEP_WEIGHTS.length && !thorough)
      active = active.filter(({ votes }) => winnerOf(votes, FINAL_MARGIN) < 0);
    await terrain.look(active.map(({ party }) => party));
    for (const query of active) {
      const { party, votes } = query;
      let hits = 0;
      if (measuring) reached.clear();
      const receive = (slot: Slot, mass: number): void => {
        const label = model.labels.clusterOf(slot);
        if (measuring) reached.numberOf(slot);
        if (label < 0) return;
        votes[label]! += weight * mass;
        hits += mass;
      };
      for (const list of party.lists) terrain.spread(list, party.random, receive);
      if (measuring) [query.hits, query.reach] = [hits / querying.walkers, reached.size];
      stepApart(party);
    }
  }
  return queries;
}

export async function classify(
  oracle: Metered,
  model: Model,
  slots: readonly Slot[],
  thorough: boolean = false,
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
    for (const { votes, hits, reach } of await sound(oracle, model, querying, batch, thorough)) {
      const trapped = reach < querying.leastReach;
      placements.push(
        trapped || hits < querying.leastHits
          ? placed(-1, trapped)
          : placed(winnerOf(votes, MARGIN), winnerOf(votes, CLEAR_MARGIN) >= 0),
      );
    }
  }
  return placements;
}
