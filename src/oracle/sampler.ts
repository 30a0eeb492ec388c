import { GraphsondeError } from '../core/errors.js';
import { randomBelow, type Random } from '../core/random.js';
import { hasNoEmptySlots } from './capabilities.js';
import type { Metered } from './metered.js';
import type { Slot, VertexSet } from './types.js';
import { effectiveDegree } from './weights.js';

export interface SampledVertex {
  readonly slot: Slot;
  /** With weights, the effective one. */
  readonly degree: number;
}

/** Draws beyond the expected need, so that one round trip is usually enough. */
const OVERDRAW = 1.2;
const LARGEST_DRAW = 50_000;
/** After this many vertices without a single edge among them, the search is called off. */
const PATIENCE = 20_000;

/**
 * Draws vertices that have an edge, uniformly and without replacement, by rejection on slots. The
 * sequence depends on the random stream alone, not on how many are taken at a time.
 */
export class VertexSampler {
  /** Vertices met so far, and how many of them have no edge. */
  met = 0;
  isolated = 0;
  private readonly found: SampledVertex[] = [];
  // A Fisher-Yates shuffle of all slots that stores only the positions it has disturbed.
  private readonly swapped = new Map<Slot, Slot>();
  private drawn = 0;

  constructor(
    private readonly oracle: Metered,
    private readonly random: Random,
  ) {}

  /** The first `count` of the sequence, or all that can be found where there are fewer. */
  async first(count: number): Promise<SampledVertex[]> {
    const { slotCount, vertexCount } = this.oracle.source;
    while (this.found.length < count && this.drawn < slotCount) {
      if (this.found.length === 0 && this.met >= PATIENCE) break;
      const wanted = count - this.found.length;
      const { meter } = this.oracle;
      meter.require('lookups', Math.min(wanted, Math.max(1, vertexCount - this.met)));
      const hitRate = (this.found.length + vertexCount / slotCount) / (this.drawn + 1);
      const size = Math.min(
        Math.ceil((OVERDRAW * wanted) / hitRate),
        LARGEST_DRAW,
        slotCount - this.drawn,
        meter.remaining('lookups'),
      );
      const slots = Array.from({ length: size }, () => this.nextSlot());
      (await this.oracle.neighbors(slots)).forEach((list, index) => {
        if (!list) return;
        const degree = effectiveDegree(list);
        this.met++;
        if (degree === 0) this.isolated++;
        else this.found.push({ slot: slots[index]!, degree });
      });
    }
    return this.found.slice(0, count);
  }

  private nextSlot(): Slot {
    const { drawn, swapped } = this;
    const position = drawn + randomBelow(this.random, this.oracle.source.slotCount - drawn);
    const slot = swapped.get(position) ?? position;
    swapped.set(position, swapped.get(drawn) ?? drawn);
    swapped.delete(drawn);
    this.drawn++;
    return slot;
  }
}

/** Uniform vertices with replacement. Empty slots are told by their lack of a name, which takes no lookup. */
export async function drawVertices(
  oracle: Metered<VertexSet>,
  count: number,
  random: Random,
): Promise<Slot[]> {
  const { slotCount, vertexCount } = oracle.source;
  const draw = (length: number): Slot[] =>
    Array.from({ length }, () => randomBelow(random, slotCount));
  if (hasNoEmptySlots(oracle.source)) return draw(count);
  let found: Slot[] = [];
  for (let misses = 0; found.length < count;) {
    const slots = draw(
      Math.min(
        LARGEST_DRAW,
        Math.ceil((OVERDRAW * (count - found.length + 2) * slotCount) / vertexCount),
      ),
    );
    const names = await oracle.names(slots, true);
    const live = slots.filter((_, index) => names[index] !== null);
    found = found.concat(live);
    misses = live.length > 0 ? 0 : misses + slots.length;
    if (misses > (100 * slotCount) / vertexCount) {
      throw new GraphsondeError(
        'EMPTY_GRAPH',
        'The vertices were deleted during the run. Open the source again.',
      );
    }
  }
  return found.slice(0, count);
}
