import type { Adjacency } from '../../oracle/adjacency.js';
import { PANEL } from './eigenpairs.js';

/**
 * `Operator.stepPanel` for a sparse matrix, which has one of `entries` for each of `targets`. It is written out for
 * a panel of eight, whose sums then stay in registers: some five times faster than one vector at a time.
 */
export function stepSparsePanel(
  { offsets, targets }: Adjacency,
  entries: Float64Array,
  panel: Float64Array,
  other: Float64Array,
  scale: number,
  shift: number,
): void {
  for (let row = 0; row + 1 < offsets.length; row++) {
    const own = PANEL * row;
    let a = -shift * panel[own]!;
    let b = -shift * panel[own + 1]!;
    let c = -shift * panel[own + 2]!;
    let d = -shift * panel[own + 3]!;
    let e = -shift * panel[own + 4]!;
    let f = -shift * panel[own + 5]!;
    let g = -shift * panel[own + 6]!;
    let h = -shift * panel[own + 7]!;
    for (let at = offsets[row]! | 0, end = offsets[row + 1]! | 0; at < end; at++) {
      const entry = entries[at]!;
      const far = targets[at]! << 3;
      a += entry * panel[far]!;
      b += entry * panel[far | 1]!;
      c += entry * panel[far | 2]!;
      d += entry * panel[far | 3]!;
      e += entry * panel[far | 4]!;
      f += entry * panel[far | 5]!;
      g += entry * panel[far | 6]!;
      h += entry * panel[far | 7]!;
    }
    other[own] = scale * a - other[own]!;
    other[own + 1] = scale * b - other[own + 1]!;
    other[own + 2] = scale * c - other[own + 2]!;
    other[own + 3] = scale * d - other[own + 3]!;
    other[own + 4] = scale * e - other[own + 4]!;
    other[own + 5] = scale * f - other[own + 5]!;
    other[own + 6] = scale * g - other[own + 6]!;
    other[own + 7] = scale * h - other[own + 7]!;
  }
}
