import type { Verdict } from '../result.js';
import type { Conclusion } from '../run.js';
import { boundsOf } from '../statistics.js';
import type { Doubt } from './doubts.js';
import type { Findings } from './findings.js';

/** Modularity must pass chance by this much. The best set around a seed of a random graph can come out about that high. */
const LEAST_EXCESS = 0.03;
/** A reject needs the excess to be surely below this. Between the two, either verdict is right. */
const CLEAR_EXCESS = 0.08;
/** Communities are called strong or weak by the share of the way from chance to 1 that they reach. */
const STRONG = 0.5;
const WEAK = 0.25;

const DOUBTS: Record<Doubt, string> = {
  hubs: 'many of its edges end at vertices whose lists were cut short; raise the per-vertex cap',
  cycles:
    'it has far more short cycles than chance gives, so it may have some that are too large or too loose for a sample; exhaustive mode can tell',
  large: 'it seems to split into a few large parts; clusters, or exhaustive mode, can tell more',
  thin: 'it is too large for this sample to rule out a few giant ones; clusters, or exhaustive mode, can tell more',
};

/** A small random graph fills up so soon that it can look like a mesh, but never like a line. */
const LINE = 1.5;

/** A mesh has patches beyond chance, unless it is a path or a ring: chance gives those too. */
export function isMesh({ dimension }: Findings, verdict: Verdict): boolean {
  return dimension !== null && (verdict === 'accept' || dimension < LINE);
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
  if (confirmed || excess.low > LEAST_EXCESS) {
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
  if (!doubt && excess.high < CLEAR_EXCESS)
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
