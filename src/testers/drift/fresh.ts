import type { Estimate } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';
import { PANEL } from '../tuning.js';
import type { Unseen } from './differences.js';
import type { PanelReader, VertexReading } from './readings.js';
import type { Draw } from './survey.js';
import { setTerm, triangleTerm } from './terms.js';

/** Fewer draws than this say little about what is new. */
const FEWEST_LATE = 20;
/** The draws beyond the panel's last slot stand for what is new if they make up this much of it. */
const LATE_SHARE = 0.75;

/**
 * Samples what a panel cannot see, because it was added since. Stores mostly number new vertices after
 * the old ones. Where that accounts for what is new, only draws from beyond the panel's last slot are
 * measured, which is far more precise than a sample of the whole graph.
 */
export class FreshSample {
  constructor(
    private readonly draw: () => Promise<Draw>,
    private readonly reader: PanelReader,
    private readonly lastSlot: Slot,
    /** A smaller share is not worth the lookups. */
    private readonly leastShare: number,
  ) {}

  async modularity(share: Estimate, volume: number): Promise<Unseen> {
    if (share.value <= this.leastShare) return { share };
    const { chosen, onlyNew } = this.newAmong((await this.draw()).seeds, ({ slot }) => slot, share);
    const seeds = chosen.slice(0, PANEL.seeds);
    const sets = await this.reader.grow(
      seeds.map(({ slot }) => slot),
      volume,
    );
    return {
      share,
      fresh: { terms: sets.map((set, at) => setTerm(set, seeds[at]!.weight)), onlyNew },
    };
  }

  async triangles(share: Estimate): Promise<Unseen> {
    if (share.value <= this.leastShare) return { share };
    const { edges } = await this.draw();
    const readings = await this.reader.edges(edges.map(({ ends }) => ends));
    const terms = readings.map((reading, at) => triangleTerm(reading, edges[at]!.weight));
    return { share, fresh: { terms, onlyNew: false } };
  }

  /** `examples` are surely new. */
  async vertices(
    share: Estimate,
    smallComponent: number,
  ): Promise<{ readings?: (VertexReading | null)[]; onlyNew: boolean; examples: readonly Slot[] }> {
    if (share.value <= this.leastShare) return { onlyNew: false, examples: [] };
    const { vertices, complete } = await this.draw();
    const { chosen, onlyNew } = this.newAmong(vertices, (slot) => slot, share);
    const readings = await this.reader.vertices(
      chosen,
      complete.vertices ? Infinity : PANEL.explored,
      smallComponent,
    );
    return { readings, onlyNew, examples: onlyNew ? [...new Set(chosen)] : [] };
  }

  private newAmong<Unit>(
    units: readonly Unit[],
    slotOf: (unit: Unit) => Slot,
    share: Estimate,
  ): { chosen: readonly Unit[]; onlyNew: boolean } {
    const late = units.filter((unit) => slotOf(unit) > this.lastSlot);
    const onlyNew = late.length >= Math.max(FEWEST_LATE, LATE_SHARE * share.value * units.length);
    return { chosen: onlyNew ? late : units, onlyNew };
  }
}
