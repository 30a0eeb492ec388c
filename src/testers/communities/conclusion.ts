import { boundsOf } from '../../core/statistics.js';
import type { Verdict } from '../result.js';
import type { Conclusion } from '../run.js';
import { MESH, VERDICT } from '../tuning.js';
import type { Doubt } from './doubts.js';
import type { Findings } from './findings.js';

/** Communities are called strong or weak by the share of the way from chance to 1 that they reach. */
const STRONG = 0.5;
const WEAK = 0.25;

const DOUBTS: Record<Doubt, string> = {
  hubs: 'many of its edges end at vertices whose lists were cut short; raise the per-vertex cap',
  cycles:
    'it has far more short cycles than chance gives, so it may have some that are too large or too loose for a sample; exhaustive mode can tell',
  large: 'it seems to split into a few large parts; clusters, or exhaustive mode, can tell more',
  uneven: 'a few edges hold most of its weight; exhaustive mode can tell',
  thin: 'it is too large for this sample to rule out a few giant ones; clusters, or exhaustive mode, can tell more',
};

/** A mesh has patches beyond chance, unless it is a path or a ring: chance gives those too. */
export function isMesh({ dimension }: Findings, verdict: Verdict): boolean {
  return dimension !== null && (verdict === 'accept' || dimension < MESH.lineDimension);
}

export function concludeCommunities(findings: Findings, risk: number): Conclusion {
  const { best, chance, doubt, confirmed, dimension } = findings;
  const { value, error } = best.modularity;
  const excess = boundsOf(
    { value: value - chance.value, error: Math.hypot(error, chance.error) },
    risk,
  );
  const found = best.method === 'leiden' ? value.toFixed(2) : `about ${value.toFixed(2)}`;
  const figures = (more: string): string =>
    `a modularity of ${found}${more}, where chance gives ${chance.value.toFixed(2)}`;
  if (confirmed || excess.low > VERDICT.leastExcess) {
    const reach = excess.value / (1 - chance.value);
    const strength =
      confirmed && reach < WEAK
        ? ''
        : reach >= STRONG
          ? 'strong '
          : reach < WEAK
            ? 'weak '
            : 'clear ';
    const reached = figures(best.method === 'leiden' ? '' : ' or more');
    return {
      verdict: 'accept',
      reason:
        dimension !== null
          ? `The graph can be cut into patches with ${reached}; but it is a mesh, so their borders are arbitrary.`
          : `The graph has ${strength}communities: ${reached}.`,
    };
  }
  // A graph that was read whole leaves no more evidence to wait for.
  if (best.method === 'leiden')
    return {
      verdict: 'reject',
      reason: `The graph has no communities beyond chance: ${figures('')}.`,
    };
  if (!doubt && excess.high < VERDICT.clearExcess)
    return {
      verdict: 'reject',
      reason: `The sample shows no communities beyond chance: ${figures('')}.`,
    };
  const rest = doubt ? `, but ${DOUBTS[doubt]}` : '; exhaustive mode can tell';
  return {
    verdict: 'inconclusive',
    reason: `The sample does not show whether the graph has communities: it gives ${figures('')}${rest}.`,
  };
}
