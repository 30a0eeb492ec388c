import { streamsOf } from '../../core/random.js';
import { binomialShare, type Estimate } from '../../core/statistics.js';
import type { Metered } from '../../oracle/metered.js';
import { drawVertices } from '../../oracle/sampler.js';
import type { Slot } from '../../oracle/types.js';
import { classify } from './classify.js';
import { Expander, PERMUTATIONS } from './expander.js';
import type { Model } from './model.js';

/** Verdicts on vertices that are remembered: about 50 MB. */
const MOST_REMEMBERED = 1_000_000;
const SAMPLE = 500;

interface Repaired {
  /** Ascending, with the added ones. */
  readonly neighbors: Slot[];
  readonly added: Slot[];
}

/** Peng's local reconstructor (2020): keeps every edge, and adds a fixed expander's edges at outliers. */
export class Reconstructor {
  private readonly expander: Expander;
  private readonly outliers = new Map<Slot, boolean>();

  constructor(
    private readonly oracle: Metered,
    private readonly model: Model,
  ) {
    this.expander = new Expander(oracle, streamsOf(model.seed));
  }

  async neighborhoods(slots: readonly Slot[]): Promise<(Repaired | null)[]> {
    const lists = await this.oracle.neighbors(slots);
    const present = slots.filter((_, index) => lists[index]);
    const candidates = await this.expander.neighbors(present);
    const outliers = await this.outliersAmong([...present, ...candidates.flat()]);
    let next = 0;
    return lists.map((list, index) => {
      if (!list) return null;
      const own = new Set(Array.from(list.neighbors));
      const added = candidates[next++]!.filter(
        (other) => !own.has(other) && (outliers.has(other) || outliers.has(slots[index]!)),
      );
      const ascending = (a: Slot, b: Slot): number => a - b;
      return { neighbors: [...own, ...added].sort(ascending), added: added.sort(ascending) };
    });
  }

  /** From the outliers among uniform vertices: an expander's edge is added if either end is an outlier. */
  async estimate(risk: number): Promise<{ outlierShare: Estimate; addedEdges: Estimate }> {
    const { oracle, model } = this;
    const sample = await drawVertices(
      oracle,
      model.querying ? SAMPLE : 20 * SAMPLE,
      streamsOf(model.seed)('outlier share'),
    );
    const outliers = await this.outliersAmong(sample);
    const outlierShare = binomialShare(
      sample.filter((slot) => outliers.has(slot)).length,
      sample.length,
      risk / 2,
    );
    const added = (share: number): number =>
      Math.round(PERMUTATIONS * oracle.source.vertexCount * (1 - (1 - share) ** 2));
    return {
      outlierShare,
      addedEdges: {
        value: added(outlierShare.value),
        low: added(outlierShare.low),
        high: added(outlierShare.high),
      },
    };
  }

  private async outliersAmong(slots: readonly Slot[]): Promise<Set<Slot>> {
    if (this.outliers.size > MOST_REMEMBERED) this.outliers.clear();
    const found = new Set(slots.filter((slot) => this.outliers.get(slot)));
    const unknown = [...new Set(slots.filter((slot) => !this.outliers.has(slot)))];
    (await classify(this.oracle, this.model, unknown)).forEach(({ cluster }, index) => {
      this.outliers.set(unknown[index]!, cluster === null);
      if (cluster === null) found.add(unknown[index]!);
    });
    return found;
  }
}
