import type { Slot, SlotPair } from '../../../oracle/types.js';
import type { CompleteGraph } from './complete-graph.js';

/** Mutually hostile vertices that define camps: a vertex belongs to the first that is its friend. */
export class Pivots {
  readonly vertices: Slot[] = [];

  constructor(private readonly graph: CompleteGraph) {}

  /** The camp of each vertex, or -1 if no pivot is its friend. */
  async campsOf(vertices: readonly Slot[]): Promise<number[]> {
    const count = this.vertices.length;
    const pairs = vertices.flatMap((vertex) =>
      this.vertices.map((pivot): SlotPair => [pivot, vertex]),
    );
    const friendly = await this.graph.friendly(pairs);
    return vertices.map((_, index) =>
      friendly.slice(index * count, (index + 1) * count).indexOf(true),
    );
  }

  /** Makes pivots of the candidates that are in no camp, until there are `most`. */
  async recruit(candidates: readonly Slot[], most: number): Promise<void> {
    const camps = await this.campsOf(candidates);
    let left = candidates.filter((_, index) => camps[index]! < 0);
    while (left.length > 0 && this.vertices.length < most) {
      const [pivot, ...others] = left as [Slot, ...Slot[]];
      this.vertices.push(pivot);
      const friendly = await this.graph.friendly(others.map((other) => [pivot, other]));
      left = others.filter((_, index) => !friendly[index]);
    }
  }
}
