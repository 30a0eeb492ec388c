import { boolean } from '../../core/option-types.js';
import { resolveOptions, type OptionsOf } from '../../core/options.js';
import { boundsOf, exactly, weightedMedian, type Estimate } from '../../core/statistics.js';
import { invalidOption } from '../../core/validate.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { checkDescribable, DESCRIBE_OPTIONS, resolveDescribe } from '../describe.js';
import { CHECK_OPTIONS } from '../options.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import type { Candidate } from './candidate.js';
import { concludeCommunities, isMesh } from './conclusion.js';
import { examplesOf, type CommunityDrawing, type CommunityExample } from './examples.js';
import type { Findings } from './findings.js';
import { CommunitySampling, SAMPLE_LOOKUPS } from './sampled.js';
import { searchWhole } from './whole.js';

export const COMMUNITIES_OPTIONS = {
  ...DESCRIBE_OPTIONS,
  /** Also gives every vertex's community. It reads the whole graph. */
  assignments: boolean({ field: false }),
  ...CHECK_OPTIONS,
};

export interface CommunitiesOptions extends OptionsOf<typeof COMMUNITIES_OPTIONS> {}

/** A field is null, or empty, where the run ended before it could tell. */
export interface CommunitiesEstimates {
  /** From a sample it comes out low, and its bounds cover the sampling error alone. */
  readonly modularity: Estimate | null;
  /** What Leiden finds in random graphs with the same degrees. */
  readonly chanceModularity: Estimate | null;
  /** The size of the median vertex's community. */
  readonly typicalSize: Estimate | null;
  /** Only where the verdict is accept. */
  readonly examples: readonly CommunityExample[];
  readonly drawing: CommunityDrawing | null;
  /** Up to 200 of the communities that were found. */
  readonly found: readonly Pick<CommunityExample, 'size' | 'conductance'>[];
  readonly method: Candidate['method'] | null;
  /** True for a graph like a grid or a road map, whose patches have a high modularity but no natural borders. */
  readonly mesh: boolean | null;
  /** For a graph that was read whole: its communities, not counting vertices without an edge. */
  readonly count: number | null;
  /** With the `assignments` option. Communities are numbered from 0, largest first. */
  readonly assignments: readonly { readonly vertex: string; readonly community: number }[] | null;
}

/** Not null once there is a verdict. */
const MEASURED = ['modularity', 'chanceModularity', 'typicalSize', 'method', 'mesh'] as const;

interface Parameters {
  readonly describe: readonly string[];
}

export type CommunitiesResult = Answered<
  Result<'communities', Parameters, CommunitiesEstimates>,
  (typeof MEASURED)[number],
  'accept' | 'reject'
>;

const MOST_FOUND = 200;
/** A sample reads most edges of a graph of twice its size, so up to there all of it is read instead. */
const MOST_READ_WHOLE = 2 * SAMPLE_LOOKUPS;
/** Leiden takes some seconds on this many edges. */
const MOST_EDGES_WHOLE = 2_000_000;

const NOTHING: CommunitiesEstimates = {
  modularity: null,
  chanceModularity: null,
  typicalSize: null,
  examples: [],
  drawing: null,
  found: [],
  method: null,
  mesh: null,
  count: null,
  assignments: null,
};

export function resolveCommunities(options: CommunitiesOptions): Parameters {
  resolveOptions('communities', COMMUNITIES_OPTIONS, options);
  if (options.assignments && options.mode === 'sampled')
    throw invalidOption(
      "Every vertex's community takes the whole graph. Remove the sampled mode, or --csv.",
    );
  return { describe: resolveDescribe(options) };
}

/**
 * Has the graph communities beyond chance, and how strong and how large are they?
 *
 * Source: Newman and Girvan's modularity (2004), from sets grown by Andersen, Chung and Lang's local
 * PageRank (2006), or from Leiden. Its error is calibrated, not proved. Cost: at most 30,000 lookups,
 * whatever the graph's size. See `docs/methods.md`.
 */
export async function communities(
  source: NeighborOracle,
  options: CommunitiesOptions = {},
): Promise<CommunitiesResult> {
  const parameters = resolveCommunities(options);
  const run = new Run(source, options);
  run.refuseSketch();
  const search = async (): Promise<Findings> => {
    await checkDescribable(source, parameters.describe);
    return options.assignments || (await prefersLeiden(run))
      ? searchWhole(run, await run.readWhole())
      : (await CommunitySampling.begin(run)).finish();
  };
  return reportCommunities(run, parameters, search, options.assignments);
}

/** Whether to read the whole graph for its communities. */
export async function prefersLeiden(run: Run<NeighborOracle>): Promise<boolean> {
  const { source, meter } = run.oracle;
  if (!run.prefersWhole(MOST_READ_WHOLE)) return false;
  const mostEdges = Math.min(MOST_EDGES_WHOLE, meter.remaining('edgesRead') / 2);
  if (run.settings.mode === 'exhaustive' || source.vertexCount ** 2 / 2 <= mostEdges) return true;
  return (source.edgeCount ?? (await run.oracle.edgeSlots())?.storedCount ?? 0) <= mostEdges;
}

/** Runs a search, and turns what it found into a result. */
export async function reportCommunities(
  run: Run<NeighborOracle>,
  parameters: Parameters,
  search: () => Promise<Findings>,
  listsAll: boolean = false,
): Promise<CommunitiesResult> {
  async function* summarize(): Stage<Conclusion, CommunitiesEstimates> {
    yield { likelyQueries: Math.min(SAMPLE_LOOKUPS, run.oracle.source.vertexCount) };
    const findings = await search();
    const reached = concludeCommunities(findings, run.risk);
    yield {
      found: { ...figuresOf(findings, run.risk / 2), mesh: isMesh(findings, reached.verdict) },
    };
    if (reached.verdict === 'accept')
      yield { found: await examplesOf(run, findings.best.communities, parameters.describe) };
    if (listsAll) {
      const { assignments = [] } = findings;
      const names = await run.oracle.names(assignments.map(([slot]) => slot));
      const named = assignments.map(([, community], at) => ({ vertex: names[at]!, community }));
      yield { found: { assignments: named.filter(({ vertex }) => vertex !== null) } };
    }
    return reached;
  }
  const { conclusion, found } = await run.conclude(NOTHING, summarize());
  return answered(
    run.result('communities', conclusion, parameters, found),
    ['accept', 'reject'],
    MEASURED,
  );
}

function figuresOf({ best, chance, count }: Findings, risk: number): Partial<CommunitiesEstimates> {
  const { method, modularity, sizes, communities: all } = best;
  const size = weightedMedian(sizes, risk);
  const capped = ({ value, low, high }: Estimate): Estimate => ({
    value,
    low,
    high: Math.min(1, high),
  });
  return {
    modularity: capped(boundsOf(modularity, risk)),
    chanceModularity: capped(boundsOf(chance, risk)),
    typicalSize: method === 'leiden' ? exactly(size.value) : size,
    found: all.slice(0, MOST_FOUND).map(({ size, conductance }) => ({ size, conductance })),
    method,
    count: count ?? null,
  };
}
