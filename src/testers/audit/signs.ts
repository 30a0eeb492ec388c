import { GraphsondeError } from '../../core/errors.js';
import { percent } from '../../core/words.js';
import { hasSigns } from '../../oracle/capabilities.js';
import { Metered } from '../../oracle/metered.js';
import { drawVertices } from '../../oracle/sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';

/** With fewer of the edges signed than this, the signs say nothing about the graph. */
const LEAST_SIGNED = 0.1;
/** Vertices whose edges are looked at, where the source has not counted its signs. */
const PROBED = 300;

/** The graph with its signs, under the audit's budget; or why its signs are left alone. */
export interface SignedView {
  readonly oracle?: Metered;
  readonly warnings: readonly string[];
}

/** `signed` is a second opening of the graph. Without one, the audited source may have signs itself. */
export async function signedView(
  run: Run<NeighborOracle>,
  signed: NeighborOracle | undefined,
): Promise<SignedView> {
  if (!signed)
    return { oracle: hasSigns(run.oracle.source) ? run.oracle : undefined, warnings: [] };
  const view = await run.ifAffordable(() => secondView(run, signed));
  return view ?? { warnings: ['The budget did not reach to the signs.'] };
}

async function secondView(run: Run<NeighborOracle>, source: NeighborOracle): Promise<SignedView> {
  const oracle = new Metered(source, run.settings.metering, run.oracle.meter);
  try {
    const share = await signedShare(oracle, run);
    if (share >= LEAST_SIGNED) return { oracle, warnings: [] };
    const few = `Only about ${percent(share)} of the edges have a sign, so signs had no part in the audit. Run balance to judge those alone.`;
    return { warnings: share > 0 ? [few] : [] };
  } catch (error) {
    return { warnings: [signsLeftOut(error)] };
  }
}

/** The warning for values that turned out not to be signs. Any other error is thrown on. */
export function signsLeftOut(error: unknown): string {
  if (!(error instanceof GraphsondeError && error.code === 'INVALID_SIGN')) throw error;
  return `Signs had no part in the audit: ${error.message}`;
}

async function signedShare(oracle: Metered, run: Run<NeighborOracle>): Promise<number> {
  const { edgeCount, unsignedCount } = oracle.source;
  if (edgeCount !== null && unsignedCount !== undefined)
    return edgeCount / (edgeCount + unsignedCount || 1);
  const slots = [...new Set(await drawVertices(oracle, PROBED, run.streams('signs')))];
  const lists = await oracle.neighbors(slots);
  const signed = new Set(
    lists.flatMap((list, at) =>
      Array.from(
        list?.neighbors ?? [],
        (other) => `${Math.min(other, slots[at]!)} ${Math.max(other, slots[at]!)}`,
      ),
    ),
  );
  return signed.size / (signed.size + oracle.unsigned.size || 1);
}
