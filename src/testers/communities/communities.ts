import { rowOf } from '../../oracle/adjacency.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { checkKeys, invalidOption } from '../../oracle/validate.js';
import {
  checkDescribable,
  describeAll,
  resolveDescribe,
  type DescribeOptions,
  type Description,
} from '../describe.js';
import { CHECK_KEYS, type CheckOptions } from '../options.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { boundsOf, exactly, weightedMedian, type Estimate } from '../statistics.js';
import type { Candidate, Community, Details } from './candidate.js';
import { concludeCommunities, isMesh } from './conclusion.js';
import type { Findings } from './findings.js';
import { CommunitySampling, SAMPLE_LOOKUPS } from './sampled.js';
import { searchWhole } from './whole.js';

export interface CommunitiesOptions extends CheckOptions, DescribeOptions {
  /** Also gives every vertex's community. It reads the whole graph. */
  readonly assignments?: boolean;
}

export interface CommunityExample extends Description {
  readonly size: number;
  /** The share of its members' edge ends that lead out of it. */
  readonly conductance: number;
  /** False where the community was too large to read, so that both figures are estimates. */
  readonly exact: boolean;
}

/** The best-connected members of one example, and the edges among them. */
export interface CommunityDrawing {
  /** A position in `examples`. */
  readonly example: number;
  readonly members: readonly string[];
  /** For each member, the earlier ones that are its neighbours. */
  readonly links: readonly (readonly number[])[];
}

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

interface Parameters {
  readonly describe: readonly string[];
}

export type CommunitiesResult = Result<'communities', Parameters, CommunitiesEstimates>;

const MOST_EXAMPLES = 5;
const MOST_FOUND = 200;
/** A sample reads most edges of a graph of twice its size, so up to there all of it is read instead. */
const MOST_READ_WHOLE = 2 * SAMPLE_LOOKUPS;
/** Leiden takes some seconds on this many edges. */
const MOST_EDGES_WHOLE = 2_000_000;
/** A set smaller than this makes a poor drawing. */
const FEWEST_DRAWN = 12;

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
  checkKeys('communities', options, ['describe', 'assignments', ...CHECK_KEYS]);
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
  let estimates = NOTHING;
  const conclusion = await run.conclude(async () => {
    const findings = await search();
    const reached = concludeCommunities(findings, run.risk);
    estimates = {
      ...NOTHING,
      ...figuresOf(findings, run.risk / 2),
      mesh: isMesh(findings, reached.verdict),
    };
    if (reached.verdict === 'accept')
      estimates = {
        ...estimates,
        ...(await examplesOf(run, findings.best.communities, parameters.describe)),
      };
    if (listsAll) {
      const { assignments = [] } = findings;
      const names = await run.oracle.names(assignments.map(([slot]) => slot));
      const named = assignments.map(([, community], at) => ({ vertex: names[at]!, community }));
      estimates = { ...estimates, assignments: named.filter(({ vertex }) => vertex !== null) };
    }
    return reached;
  });
  return run.result('communities', conclusion, parameters, estimates);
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

async function examplesOf(
  run: Run<NeighborOracle>,
  found: readonly Community[],
  properties: readonly string[],
): Promise<Pick<CommunitiesEstimates, 'examples' | 'drawing'>> {
  const chosen = found.filter(({ size }) => size > 1).slice(0, MOST_EXAMPLES);
  const details = chosen.map((community) => community.details());
  const descriptions = await describeAll(run, details, properties);
  const examples = chosen.map(({ size, conductance, exact }, at) => ({
    size,
    conductance,
    exact,
    ...descriptions[at]!,
  }));
  return { examples, drawing: await drawingOf(run, details) };
}

/** Of the smallest example that is worth drawing, as a drawing shows the most of that one. */
async function drawingOf(
  run: Run<NeighborOracle>,
  details: readonly Details[],
): Promise<CommunityDrawing | null> {
  const drawnOf = ({ edges }: Details): number => edges.offsets.length - 1;
  const connected = details.filter((one) => one.edges.targets.length >= drawnOf(one));
  const large = connected.filter((one) => drawnOf(one) >= FEWEST_DRAWN);
  const chosen = large.toSorted((a, b) => a.size - b.size)[0] ?? connected[0];
  if (!chosen) return null;
  const members = await run.oracle.displayNames(chosen.leaders.slice(0, drawnOf(chosen)));
  return {
    example: details.indexOf(chosen),
    members,
    links: members.map((_, at) =>
      [...rowOf(chosen.edges, at)].filter((other) => other < at).sort((a, b) => a - b),
    ),
  };
}
