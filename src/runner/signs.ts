import type { GraphsondeError } from '../core/errors.js';
import type { Oracle } from '../oracle/types.js';

/** What opening a source with signs fails with where it has none. */
const UNSIGNED = ['NO_SIGNS', 'INVALID_SIGN', 'EMPTY_GRAPH', 'KAFKA_BAD_MESSAGES'];
/** A signed graph that lacks no more than this share of the edges stands for all of them. */
const NEGLIGIBLE = 0.01;

/** What a check is given: a graph, and perhaps the part of it that has signs. */
export type Views = readonly [graph: Oracle, signed?: Oracle];

/**
 * Opens a source that may or may not have signs. It is first tried with them. Where that leaves edges
 * out, it is opened without signs too, so that the check sees all edges.
 */
export async function openWithSignsIfAny(
  open: (signs: boolean) => Promise<Oracle>,
): Promise<Views> {
  const signed = await open(true).catch((error: GraphsondeError) => {
    if (UNSIGNED.includes(error.code)) return null;
    throw error;
  });
  if (!signed) return [await open(false)];
  const { edgeCount, unsignedCount = Infinity, signCounts } = signed;
  // Values that are all positive are weights. Where no edge was lost over them, one reading will do.
  if (signCounts?.negative === 0)
    return [
      unsignedCount === 0 && signCounts.cancelled === 0
        ? { ...signed, signs: undefined }
        : await open(false),
    ];
  return unsignedCount <= NEGLIGIBLE * (edgeCount ?? 0) ? [signed] : [await open(false), signed];
}
