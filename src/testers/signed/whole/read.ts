import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import { readWhole } from '../../../oracle/read-whole.js';
import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { noSignedEdge, noSigns } from '../no-signs.js';

export interface WholeSigned extends SignedAdjacency {
  readonly slots: Float64Array;
}

export async function readSigned(run: Run<NeighborOracle>): Promise<WholeSigned> {
  run.beginWhole('lookups', run.oracle.source.vertexCount);
  const { offsets, targets, signs, slots } = await readWhole(run.oracle);
  if (targets.length === 0) throw noSignedEdge();
  if (!signs) throw noSigns();
  run.edges = targets.length / 2;
  return { offsets, targets, signs, slots };
}
