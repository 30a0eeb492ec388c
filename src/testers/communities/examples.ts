import { rowOf } from '../../oracle/adjacency.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { describeAll, type Description } from '../describe.js';
import type { Run } from '../run.js';
import type { Community, Details } from './candidate.js';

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

const MOST_EXAMPLES = 5;
/** A set smaller than this makes a poor drawing. */
const FEWEST_DRAWN = 12;

export async function examplesOf(
  run: Run<NeighborOracle>,
  found: readonly Community[],
  properties: readonly string[],
): Promise<{ examples: CommunityExample[]; drawing: CommunityDrawing | null }> {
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

/** Draws the smallest example that is large enough, since a drawing has room for few members. */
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
