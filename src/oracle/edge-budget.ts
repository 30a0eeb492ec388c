import type { Meter } from './meter.js';
import type { NeighborOracle, Slot } from './types.js';

/** Where degrees are unknown, each list is expected to be this many times the longest seen so far. */
const HEADROOM = 2;

/** Keeps requests for neighbours within the edge budget, although a list's length shows only once it has come. */
export class EdgeBudget {
  private lists = 0;
  private longest = 1;

  constructor(
    private readonly source: NeighborOracle,
    private readonly meter: Meter,
  ) {}

  /** How many of these vertices the next request may ask for. It stops the run if none fits. */
  async admit(slots: readonly Slot[]): Promise<number> {
    const { source, meter } = this;
    const remaining = meter.remaining('edgesRead');
    if (remaining >= slots.length * source.vertexCount) return slots.length;
    if (source.degreeBounds) {
      const bounds = await meter.send(slots.length, (signal) =>
        source.degreeBounds!(slots, { signal }),
      );
      const entries = bounds.reduce((sum, bound) => sum + bound, 0);
      meter.require('edgesRead', entries);
      return slots.length;
    }
    meter.require('edgesRead', this.longest);
    const affordable = Math.floor(remaining / (HEADROOM * this.longest));
    return Math.max(1, Math.min(slots.length, affordable, this.lists));
  }

  record(length: number): void {
    this.lists++;
    this.longest = Math.max(this.longest, length);
    this.meter.countEdges(length);
  }
}
