import type { Mean } from '../../core/statistics.js';
import { counted, grouped, shellLine } from '../../core/words.js';
import { induced } from '../../oracle/memory/subgraphs.js';
import { keepNeighbors } from '../../oracle/neighborhood.js';
import type { NeighborOracle, Slot } from '../../oracle/types.js';
import { concludeCommunities } from '../communities/conclusion.js';
import type { EdgeEnds } from '../communities/edge-ends.js';
import type { Findings } from '../communities/findings.js';
import { CommunitySampling } from '../communities/sampled.js';
import { searchWhole } from '../communities/whole.js';
import { Run } from '../run.js';
import { CATEGORY_HUBS } from '../tuning.js';
import { findSuspects, type Suspects } from './hub-suspects.js';

/** Hubs that link vertices of all communities, and so blur them. */
export interface CategoryHubs {
  /** The label that they have, or null where their degree tells them. */
  readonly label: string | null;
  /** From a sample, there may be more. */
  readonly count: number;
  /** The names of the largest. */
  readonly vertices: readonly string[];
  /** The share of all edges that end at one. */
  readonly edgeShare: number;
  /** The flags that leave them out, as separate words. Empty for a source that has no such flags. */
  readonly flags: readonly string[];
  /** What the search for communities finds without them. `communities` is null for a sample. */
  readonly without: {
    readonly modularity: number;
    readonly chanceModularity: number;
    readonly communities: number | null;
  };
}

const MOST_NAMED = 10;
/** Up to this many hubs are left out by name rather than by degree. */
const MOST_EXCLUDED = 3;

/** Looks for communities again without the likeliest hubs, and reports those only if that shows clearly more. */
export async function findCategoryHubs(
  run: Run<NeighborOracle>,
  before: Findings,
  sample: EdgeEnds | null,
): Promise<CategoryHubs | null> {
  const suspects = await findSuspects(run.oracle, sample);
  if (!suspects) return null;
  const { slots, edgeShare, rule } = suspects;
  const after = await (sample ? searchSampleWithout : searchWholeWithout)(run, new Set(slots));
  if (concludeCommunities(after, run.risk).verdict !== 'accept') return null;
  const [was, is] = [reachOf(before), reachOf(after)];
  if (is.value - was.value - Math.hypot(is.error, was.error) < CATEGORY_HUBS.leastGain) return null;
  const vertices = await run.oracle.displayNames(slots.slice(0, MOST_NAMED));
  return {
    label: 'label' in rule ? rule.label : null,
    count: slots.length,
    vertices,
    edgeShare,
    flags: flagsFor(run.oracle.source, suspects, vertices),
    without: {
      modularity: after.best.modularity.value,
      chanceModularity: after.chance.value,
      communities: after.count ?? null,
    },
  };
}

/** The share of the way from chance to 1 that the modularity reaches. */
function reachOf({ best: { modularity }, chance }: Findings): Mean {
  const room = 1 - chance.value;
  return { value: (modularity.value - chance.value) / room, error: modularity.error / room };
}

function flagsFor(
  { canExclude, weights }: NeighborOracle,
  { slots, rule }: Suspects,
  names: readonly string[],
): string[] {
  if (!canExclude) return [];
  if ('label' in rule) return ['--exclude-label', rule.label];
  // With --through, --drop-hubs goes by the degree before the linking, which is not the one seen here.
  return slots.length <= MOST_EXCLUDED || weights?.asked === false
    ? names.flatMap((name) => ['--exclude', name])
    : ['--drop-hubs', String(rule.above)];
}

function searchWholeWithout(run: Run<NeighborOracle>, hubs: ReadonlySet<Slot>): Promise<Findings> {
  const whole = run.oracle.whole!;
  const { graph, origins } = induced(whole, (vertex) => !hubs.has(whole.slots[vertex]!));
  return searchWhole(run, {
    ...graph,
    slots: Float64Array.from(origins, (vertex) => whole.slots[vertex]!),
    truncatedShare: whole.truncatedShare,
  });
}

/** The view reads through the audit's own oracle, so its cache and its limits hold. */
async function searchSampleWithout(
  run: Run<NeighborOracle>,
  hubs: ReadonlySet<Slot>,
): Promise<Findings> {
  const { oracle, settings } = run;
  const { source } = oracle;
  const keeps = (slot: Slot): boolean => !hubs.has(slot);
  const edges = await oracle.edgeSlots();
  const view: NeighborOracle = {
    slotCount: source.slotCount,
    vertexCount: source.vertexCount,
    edgeCount: null,
    ...(source.vertexCountIsEstimate && { vertexCountIsEstimate: true }),
    ...(source.weights && { weights: { ...source.weights, total: undefined } }),
    namesOf: (slots) => oracle.names(slots, true),
    slotsOf: (names) => oracle.findSlots(names),
    neighbors: async (slots) => {
      const lists = await oracle.neighbors(slots.filter(keeps));
      let next = 0;
      return slots.map((slot) => {
        const list = keeps(slot) ? lists[next++] : null;
        return list ? keepNeighbors(list, keeps) : null;
      });
    },
    edgeSlots: async () =>
      edges && {
        ...edges,
        at: async (slots) =>
          (await oracle.edgesAt(edges, slots)).map((pair) => (pair?.every(keeps) ? pair : null)),
      },
  };
  const {
    seed,
    confidence,
    metering: { signal, batchSize },
  } = settings;
  return (
    await CommunitySampling.begin(new Run(view, { seed, confidence, signal, batchSize }))
  ).finish();
}

/** As a sentence. */
export function categoryHubsText(
  { label, count, vertices, flags, without }: CategoryHubs,
  sampled: boolean,
): string {
  const who =
    count === 1
      ? `The hub ${vertices[0]} blurs`
      : `${sampled ? 'At least ' : ''}${grouped(count)} ${label === null ? '' : `${label} `}hubs blur`;
  const found =
    without.communities === null
      ? 'the communities reach'
      : `${counted(without.communities, 'community', 'communities')} show, with`;
  const them = count === 1 ? 'it' : 'them';
  const fix = flags.length > 0 ? `add ${shellLine(flags)}` : `leave ${them} out of the source`;
  return `${who} the picture: without ${them} ${found} a modularity of ${without.modularity.toFixed(2)}, where chance gives ${without.chanceModularity.toFixed(2)}; ${fix}.`;
}
