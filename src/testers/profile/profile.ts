import type { NeighborOracle } from '../../oracle/types.js';
import { checkKeys } from '../../oracle/validate.js';
import { CHECK_KEYS, type CheckOptions } from '../options.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { counted, percent } from '../words.js';
import type { Measurements } from './measurements.js';
import { measureSample, PROFILE_LOOKUPS } from './sampled.js';
import { measureWhole } from './whole.js';

export type ProfileOptions = CheckOptions;

type Figures = Omit<Measurements, 'hubs' | 'degrees'>;

/** A field is null, or empty, where the run ended before it could tell. */
export type ProfileEstimates = { readonly [Name in keyof Figures]: Figures[Name] | null } & {
  /** The ten of highest degree that were seen. */
  readonly hubs: readonly { readonly vertex: string; readonly degree: number }[];
  readonly degrees: Measurements['degrees'];
};

export type ProfileResult = Result<'profile', object, ProfileEstimates>;

const NOTHING: ProfileEstimates = {
  meanDegree: null,
  isolatedShare: null,
  leafShare: null,
  clustering: null,
  smallComponentShare: null,
  hubs: [],
  hubsSureFrom: null,
  degrees: [],
};

export function resolveProfile(options: ProfileOptions): void {
  checkKeys('profile', options, CHECK_KEYS);
}

/**
 * The graph's vital signs: degrees, leaves, clustering, small components and hubs.
 *
 * Source: the clustering coefficient is Watts and Strogatz's (1998). The intervals of shares are
 * proved, and the others calibrated. Cost: some thousands of lookups, whatever the graph's size.
 */
export async function profile(
  source: NeighborOracle,
  options: ProfileOptions = {},
): Promise<ProfileResult> {
  resolveProfile(options);
  const run = new Run(source, options);
  run.refuseSketch();
  return profileIn(run);
}

export async function profileIn(run: Run<NeighborOracle>): Promise<ProfileResult> {
  let estimates = NOTHING;
  const conclusion = await run.conclude(async () => {
    const found = run.prefersWhole(PROFILE_LOOKUPS)
      ? measureWhole(await run.readWhole())
      : await measureSample(run);
    const names = await run.oracle.displayNames(found.hubs.map(({ slot }) => slot));
    estimates = {
      ...found,
      hubs: found.hubs.map(({ degree }, at) => ({ vertex: names[at]!, degree })),
    };
    return { verdict: 'accept', reason: reasonFor(found) };
  });
  return run.result('profile', conclusion, {}, estimates);
}

function reasonFor({ meanDegree, leafShare, hubs, hubsSureFrom }: Measurements): string {
  const [hub] = hubs;
  if (!hub) return 'No vertex that was read has an edge.';
  const about = meanDegree.low < meanDegree.high ? 'about ' : '';
  const largest = `the largest ${hub.degree < hubsSureFrom ? 'that was seen ' : ''}has ${counted(hub.degree, 'neighbour')}`;
  return `A vertex has ${about}${meanDegree.value.toFixed(1)} neighbours on average, ${percent(leafShare.value)} have only one, and ${largest}.`;
}
