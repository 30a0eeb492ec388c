import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { noSignedEdge, noSigns } from '../no-signs.js';

export interface WholeSigned extends SignedAdjacency {
  readonly slots: Float64Array;
}

export async function readSigned(run: Run<NeighborOracle>): Promise<WholeSigned> {
  const { offsets, targets, signs, slots } = await run.readWhole();
  if (targets.length === 0) throw noSignedEdge();
  if (!signs) throw noSigns();
  return { offsets, targets, signs, slots };
}
