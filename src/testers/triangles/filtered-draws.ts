import type { SampledVertex } from '../../oracle/sampler.js';

const LARGEST_DRAW = 2000;

/** Keeps those of a uniform sequence of places that lie in a triangle. */
export class FilteredDraws {
  met = 0;
  isolated = 0;
  private readonly found: SampledVertex[] = [];

  /** `more` gives about `count` further places, with the number of ways out of each; none at the end. */
  constructor(
    /** After this many places without a single triangle among them, the search is called off. */
    private readonly patience: number,
    private readonly more: (count: number) => Promise<SampledVertex[]>,
  ) {}

  async first(count: number): Promise<SampledVertex[]> {
    while (this.found.length < count && (this.found.length > 0 || this.met < this.patience)) {
      const hitRate = (this.found.length + 1) / (this.met + 1);
      const drawn = await this.more(
        Math.min(LARGEST_DRAW, Math.ceil((count - this.found.length) / hitRate)),
      );
      if (drawn.length === 0) break;
      this.found.push(...drawn.filter(({ degree }) => degree > 0));
      this.met += drawn.length;
      this.isolated = this.met - this.found.length;
    }
    return this.found.slice(0, count);
  }
}
