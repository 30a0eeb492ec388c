import type { SampledVertex } from '../../oracle/sampler.js';

/** Draws start small and at most triple the sample, so that a hopeless search ends early. */
const FIRST_DRAW = 32;
const LARGEST_DRAW = 2000;

/** Keeps those of a uniform sequence of places that lie in a triangle. */
export class FilteredDraws {
  met = 0;
  isolated = 0;
  private readonly found: SampledVertex[] = [];

  /** `more` gives about `count` further places, with the number of ways out of each; none at the end. */
  constructor(
    /** Whether to call the search off, given the places met and those of them in a triangle. */
    private readonly hopeless: (met: number, found: number) => boolean,
    private readonly more: (count: number) => Promise<SampledVertex[]>,
  ) {}

  async first(count: number): Promise<SampledVertex[]> {
    while (this.found.length < count && !this.hopeless(this.met, this.found.length)) {
      const hitRate = (this.found.length + 1) / (this.met + 1);
      const drawn = await this.more(
        Math.min(
          LARGEST_DRAW,
          Math.max(FIRST_DRAW, 2 * this.met),
          Math.ceil((count - this.found.length) / hitRate),
        ),
      );
      if (drawn.length === 0) break;
      this.found.push(...drawn.filter(({ degree }) => degree > 0));
      this.met += drawn.length;
      this.isolated = this.met - this.found.length;
    }
    return this.found.slice(0, count);
  }
}
