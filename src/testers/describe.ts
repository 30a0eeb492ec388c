import { texts } from '../core/option-types.js';
import type { OptionsOf } from '../core/options.js';
import { shuffle, type Random } from '../core/random.js';
import { effectiveSize, wilsonShare } from '../core/statistics.js';
import { invalidOption } from '../core/validate.js';
import type { Metered } from '../oracle/metered.js';
import { drawVertices } from '../oracle/sampler.js';
import type { NeighborOracle, PropertyValue, Slot, VertexSet } from '../oracle/types.js';
import type { Run } from './run.js';

export const DESCRIBE_OPTIONS = {
  /** Vertex properties whose values may set a community apart. Labels always can. */
  describe: texts({
    flag: '--describe <property...>',
    help: 'vertex properties to describe communities by',
    needs: 'properties',
  }),
};

/** A label or a property value that is far more common in a community than outside it. */
export interface Trait {
  /** "label" for a label. */
  readonly property: string;
  readonly value: string;
  /** Of the community's vertices, and of all. Both come from samples of 1,000 where there are more. */
  readonly share: number;
  readonly overallShare: number;
}

export interface Description {
  /** Up to ten of the best-connected members. */
  readonly members: readonly string[];
  readonly traits: readonly Trait[];
}

/** What is known of a community's members. */
export interface Membership {
  readonly size: number;
  /** The best-connected first. */
  readonly leaders: readonly Slot[];
  /** Members that stand for all, each with its weight. */
  readonly sample: readonly (readonly [Slot, number])[];
}

const MOST_MEMBERS = 10;
const MOST_TRAITS = 3;
const SAMPLE = 1000;
/** A trait holds for this share of a community, and is this many times as common there as outside. */
const LEAST_SHARE = 0.2;
const LEAST_LIFT = 2;
/** A community has many values that might stand out by luck, so each is held to a strict risk. */
const TRAIT_RISK = 0.001;
const FEWEST_HOLDERS = 3;

export function resolveDescribe(options: OptionsOf<typeof DESCRIBE_OPTIONS>): string[] {
  return [...new Set(options.describe)];
}

/** Refuses a property that the source lacks, before any work is done. */
export async function checkDescribable(
  source: VertexSet,
  properties: readonly string[],
): Promise<void> {
  if (properties.length === 0) return;
  if (!source.propertiesOf) {
    throw invalidOption(
      'The vertices of this source have no properties to describe them by. Remove --describe, or for a file add --vertex-table.',
    );
  }
  await source.propertiesOf([], properties);
}

/** All of a community's members with equal weights, or a sample of them. */
export function sampleOf(members: readonly Slot[], random: Random): Membership['sample'] {
  const order = Uint32Array.from(members.keys());
  if (members.length > SAMPLE) shuffle(order, random);
  return Array.from(order.subarray(0, SAMPLE), (at) => [members[at]!, 1]);
}

/** Names each community's leaders, and finds what sets it apart. It makes no lookup. */
export async function describeAll(
  run: Run<NeighborOracle>,
  communities: readonly Membership[],
  properties: readonly string[],
): Promise<Description[]> {
  const { oracle } = run;
  oracle.meter.phase = 'describing communities';
  const leaders = communities.map((one) => one.leaders.slice(0, MOST_MEMBERS));
  const names = await oracle.displayNames(leaders.flat());
  const traits = await traitsOf(oracle, communities, properties, run.streams('traits'));
  return leaders.map(({ length }, at) => ({
    members: names.splice(0, length),
    traits: traits[at]!,
  }));
}

async function traitsOf(
  oracle: Metered,
  communities: readonly Membership[],
  properties: readonly string[],
  random: Random,
): Promise<Trait[][]> {
  const { vertexCount, propertiesOf } = oracle.source;
  const members = [...new Set(communities.flatMap(({ sample }) => sample.map(([slot]) => slot)))];
  const found = propertiesOf ? await oracle.properties(members, properties) : [];
  if (found.every((values) => values.length === 0)) return communities.map(() => []);
  const valuesOf = new Map(members.map((slot, at) => [slot, found[at]!]));
  const everyone = await oracle.properties(await standIns(oracle, random), properties);
  const overall = sharesOf(everyone.map((values) => [values, 1]));
  return communities.map(({ size, sample }) => {
    const trials = effectiveSize(sample.map(([, weight]) => weight));
    const part = Math.min(size / vertexCount, 1 - 1 / vertexCount);
    const traits = [...sharesOf(sample.map(([slot, weight]) => [valuesOf.get(slot)!, weight]))].map(
      ([key, share]): Trait => {
        const [property, value] = JSON.parse(key) as PropertyValue;
        return {
          property,
          value,
          share,
          overallShare: Math.max(overall.get(key) ?? 0, share * part),
        };
      },
    );
    return traits
      .filter(({ share, overallShare }) => {
        const outside = (overallShare - share * part) / (1 - part);
        return (
          share >= Math.max(LEAST_SHARE, LEAST_LIFT * outside) &&
          Math.round(share * trials) >= FEWEST_HOLDERS &&
          wilsonShare(share, trials, TRAIT_RISK).low > outside
        );
      })
      .sort((a, b) => b.share - b.overallShare - (a.share - a.overallShare))
      .slice(0, MOST_TRAITS);
  });
}

/** Every vertex of a small graph, or a uniform sample. */
async function standIns(oracle: Metered, random: Random): Promise<Slot[]> {
  const { whole } = oracle;
  return whole && whole.slots.length <= 5 * SAMPLE
    ? [...whole.slots]
    : drawVertices(oracle, SAMPLE, random);
}

/** The share of the weight that has each value, by the value as JSON. */
function sharesOf(
  vertices: readonly (readonly [readonly PropertyValue[], number])[],
): Map<string, number> {
  const totals = new Map<string, number>();
  for (const [values, weight] of vertices) {
    for (const key of new Set(values.map((value) => JSON.stringify(value))))
      totals.set(key, (totals.get(key) ?? 0) + weight);
  }
  const all = vertices.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map([...totals].map(([key, total]) => [key, total / all]));
}
