import { resolveOptions } from '../../core/options.js';
import { counted, percent } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { CHECK_OPTIONS, type CheckOptions } from '../options.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import type { Measurements } from './measurements.js';
import { measureSample, PROFILE_LOOKUPS } from './sampled.js';
import { measureWhole } from './whole.js';

export type ProfileOptions = CheckOptions;

type Figures = Omit<Measurements, 'hubs' | 'degrees'>;

/** A field is null, or empty, where the run ended before it could tell. */
export type ProfileEstimates = { readonly [Name in keyof Figures]: Figures[Name] | null } & {
  /** The ten of highest degree that were seen. One that is `truncated` has more neighbours than were read. */
  readonly hubs: readonly {
    readonly vertex: string;
    readonly degree: number;
    readonly truncated?: boolean;
  }[];
  readonly degrees: Measurements['degrees'];
};

export type ProfileResult = Answered<Result<'profile', object, ProfileEstimates>, keyof Figures>;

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
  resolveOptions('profile', CHECK_OPTIONS, options);
  const run = new Run(source, options);
  run.refuseSketch();
  run.refuseWeights('profile');
  return profileIn(run);
}

export async function profileIn(run: Run<NeighborOracle>): Promise<ProfileResult> {
  const { conclusion, found } = await run.conclude(NOTHING, measure(run));
  return answered(
    run.result('profile', conclusion, {}, found),
    ['accept'],
    [
      'meanDegree',
      'isolatedShare',
      'leafShare',
      'clustering',
      'smallComponentShare',
      'hubsSureFrom',
    ],
  );
}

async function* measure(run: Run<NeighborOracle>): Stage<Conclusion, ProfileEstimates> {
  yield { likelyQueries: run.oracle.meter.cost.lookups + PROFILE_LOOKUPS };
  const measured = run.prefersWhole(PROFILE_LOOKUPS)
    ? measureWhole(await run.readWhole())
    : await measureSample(run);
  const names = await run.oracle.displayNames(measured.hubs.map(({ slot }) => slot));
  const hubs = measured.hubs.map(({ slot, degree }, at) => ({
    vertex: names[at]!,
    degree,
    ...(run.oracle.truncated.has(slot) && { truncated: true }),
  }));
  yield { found: { ...measured, hubs } };
  return { verdict: 'accept', reason: reasonFor(measured, hubs[0]) };
}

function reasonFor(
  { meanDegree, leafShare, hubsSureFrom }: Measurements,
  hub: ProfileEstimates['hubs'][number] | undefined,
): string {
  if (!hub) return 'No vertex that was read has an edge.';
  const about = meanDegree.low < meanDegree.high ? 'about ' : '';
  const largest = `the largest ${hub.degree < hubsSureFrom ? 'that was seen ' : ''}has ${hub.truncated ? 'at least ' : ''}${counted(hub.degree, 'neighbour')}`;
  return `A vertex has ${about}${meanDegree.value.toFixed(1)} neighbours on average, ${percent(leafShare.value)} have only one, and ${largest}.`;
}
