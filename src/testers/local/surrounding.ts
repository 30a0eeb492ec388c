import { PAGE_RANK } from '../tuning.js';
import type { LocalPageRank } from './page-rank.js';
import { Cut, polish, sweep } from './sweep.js';

/** A set that most of its edge ends leave is no community. */
export const WEAK_CONDUCTANCE = 0.5;

/** The community around a search's seed: the smallest set with a clear boundary. `volume` is the graph's. */
export function surroundingSet(search: LocalPageRank, volume: number): Cut {
  const order = search.order();
  const leakOf = ({ conductance, size }: Cut): number =>
    conductance * Math.max(1, size / PAGE_RANK.fewestPenalised) ** PAGE_RANK.sizePenalty;
  const bestOf = (some: Uint32Array, cost: (cut: Cut) => number): Uint32Array | undefined => {
    const costs = sweep(search.region, some, cost);
    const best = costs.reduce((least, one, at) => (one < costs[least]! ? at : least), 0);
    return costs[best]! < Infinity ? some.subarray(0, best + 1) : undefined;
  };
  const outer = bestOf(order, (cut) =>
    cut.volume > volume / 2 && cut.size > 1
      ? Infinity
      : leakOf(cut) / (1 - cut.volume / volume || 1),
  )!;
  // In a small graph a union of communities leaks little merely by being much of it, which modularity discounts.
  const inner = bestOf(outer, (cut) =>
    cut.conductance < WEAK_CONDUCTANCE ? leakOf(cut) + cut.volume / volume : Infinity,
  );
  return polish(new Cut(search.region, inner ?? outer), order, volume);
}

/** The set around the seed that would add most to a partition's modularity, for each of its edge ends. */
export function modularSet(search: LocalPageRank, volume: number, polished: boolean): Cut {
  const order = search.order();
  const gains = sweep(search.region, order, (cut) => modularityOf(cut, volume));
  const best = gains.reduce((most, gain, at) => (gain > gains[most]! ? at : most), 0);
  const cut = new Cut(search.region, order.subarray(0, best + 1));
  return polished ? polish(cut, order, volume) : cut;
}

/** A partition's modularity is the mean of this over all edge ends, each taken in its own community. */
export function modularityOf(cut: Cut, volume: number): number {
  return cut.volume === 0 ? 0 : 1 - cut.conductance - cut.volume / volume;
}
