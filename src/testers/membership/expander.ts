import { pairNoise, type Streams } from '../../core/random.js';
import { hasNoEmptySlots } from '../../oracle/capabilities.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';

/** Each permutation links a vertex to its image and to its preimage. */
export const PERMUTATIONS = 8;
const FEISTEL_ROUNDS = 4;

type Step = (slot: Slot) => Slot;

/** A fixed random graph of degree at most 16 on the vertices, which need never be listed. */
export class Expander {
  private readonly steps: Step[];

  constructor(
    private readonly oracle: Metered,
    streams: Streams,
  ) {
    const { slotCount } = oracle.source;
    this.steps = Array.from({ length: PERMUTATIONS }, (_, index) =>
      permutation(slotCount, pairNoise(streams('expander', index))),
    ).flat();
  }

  /** Each slot must hold a vertex. A permutation is repeated until it reaches one too, so edges stay mutual. */
  async neighbors(slots: readonly Slot[]): Promise<Slot[][]> {
    const { steps, oracle } = this;
    const ends = slots.flatMap((slot) => steps.map((step) => step(slot)));
    let open = hasNoEmptySlots(oracle.source) ? [] : [...ends.keys()];
    while (open.length > 0) {
      const names = await oracle.names(open.map((at) => ends[at]!));
      open = open.filter(
        (at, index) => names[index] === null && ends[at] !== slots[Math.floor(at / steps.length)],
      );
      for (const at of open) ends[at] = steps[at % steps.length]!(ends[at]!);
    }
    return slots.map((slot, index) =>
      [...new Set(ends.slice(index * steps.length, (index + 1) * steps.length))].filter(
        (end) => end !== slot,
      ),
    );
  }
}

/** A Feistel network (Luby and Rackoff, 1988) on the least square that holds `size` numbers, and its inverse. */
function permutation(size: number, noise: (a: number, b: number) => number): [Step, Step] {
  const side = Math.ceil(Math.sqrt(size));
  const shift = (round: number, half: number): number =>
    Math.floor(noise(round, half + FEISTEL_ROUNDS) * side);
  const stepping =
    (direction: 1 | -1): Step =>
    (slot) => {
      do {
        const halves = [Math.floor(slot / side), slot % side];
        for (let count = 0; count < FEISTEL_ROUNDS; count++) {
          const round = direction > 0 ? count : FEISTEL_ROUNDS - 1 - count;
          halves[round % 2] =
            (halves[round % 2]! + side + direction * shift(round, halves[1 - (round % 2)]!)) % side;
        }
        slot = halves[0]! * side + halves[1]!;
      } while (slot >= size);
      return slot;
    };
  return [stepping(1), stepping(-1)];
}
