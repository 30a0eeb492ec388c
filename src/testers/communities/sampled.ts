import type { Mean } from '../../core/statistics.js';
import type { SampledEdge } from '../../oracle/edge-sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Placer } from '../hierarchy/observe.js';
import { growthSteps, growTogether, LocalPageRank } from '../local/page-rank.js';
import { SeenGraph } from '../local/seen-graph.js';
import { modularityOf, modularSet } from '../local/surrounding.js';
import type { Run } from '../run.js';
import { AUDIT, CHANCE, MODULARITY } from '../tuning.js';
import type { Candidate, Community } from './candidate.js';
import { chanceOfEnds } from './chance.js';
import { CLOSURE_LOOKUPS, closureCandidate } from './closure.js';
import { doubtOn, hasManyCycles } from './doubts.js';
import { degreesOf, drawEdges, sampleEdgeEnds, weightOf, type EdgeEnds } from './edge-ends.js';
import type { Findings } from './findings.js';
import { labelHubs, readHubs, shareAtHubs } from './hub-core.js';
import { localCandidate, localCommunities, localModularity } from './local-sets.js';
import { meshDimension } from './mesh.js';
import { labelByOverlap, overlapsOf, standOut } from './overlap.js';
import { leadersOf, placedCandidate, type PlacedCandidate, type PlacedEdge } from './placed.js';
import { place, PLACEMENT_LOOKUPS, type Labelling } from './placement.js';

/** The most lookups of a whole search, on a graph of any size. */
export const SAMPLE_LOOKUPS = 30_000;
/** It reads no further once its lists hold this many neighbours, which bounds its computing too. */
const MOST_ENTRIES = 2_000_000;

/** What a look for larger communities gives. `grouped` is set where it shows some, whatever their modularity. */
interface SecondLook {
  readonly local: readonly Candidate[];
  readonly labelling: Labelling;
  readonly grouped: boolean;
}

/**
 * The search for communities in a sample. Modularity is a mean over edge ends, so it grows a set around
 * each of a few dozen. Where those sets are weak, it looks for larger ones: among the hubs if they hold
 * most edges, and otherwise in deeper searches and their overlaps.
 */
export class CommunitySampling {
  private constructor(
    private readonly run: Run<NeighborOracle>,
    readonly sample: EdgeEnds,
    private readonly graph: SeenGraph,
    private readonly searches: readonly LocalPageRank[],
    readonly dimension: number | null,
  ) {}

  /** Lookups that went into draws which met no edge. */
  private missed = 0;

  /** Takes the first few thousand lookups. */
  static async begin(run: Run<NeighborOracle>): Promise<CommunitySampling> {
    const { oracle } = run;
    const sample = await sampleEdgeEnds(oracle, run.streams);
    if (sample.edges.length === 0) throw run.noEdges();
    const graph = new SeenGraph((slots) => oracle.neighbors(slots));
    oracle.meter.phase = 'growing communities';
    const dimension = await meshDimension(graph, {
      ...sample,
      seeds: sample.seeds.map(({ slot }) => slot),
      endDegrees: degreesOf(sample),
    });
    const searches = sample.seeds
      .slice(0, MODULARITY.seeds)
      .map(({ slot }) => new LocalPageRank(graph, graph.vertexOf(slot)));
    const sampling = new CommunitySampling(run, sample, graph, searches, dimension);
    await sampling.deepen(searches, AUDIT.firstLookDepth);
    return sampling;
  }

  /** The community around each seed, as far as it has been read. */
  firstLook(): Community[] {
    return localCommunities(this.searches, this.sample.volume);
  }

  async finish(): Promise<Findings> {
    const { searches, sample, dimension } = this;
    // The store reads while chance is worked out.
    const [, chance] = await Promise.all([
      this.deepen(searches, MODULARITY.firstDepth),
      this.chance(),
    ]);
    const first = localModularity(searches, sample, false);
    const strong =
      first.value >= Math.max(MODULARITY.strong, chance.value + MODULARITY.strongExcess);
    const byHubs = hubsAreWorthReading(sample, strong);
    if (strong && !byHubs) {
      const unsettled = searches.filter(
        (search) =>
          modularityOf(modularSet(search, sample.volume, true), sample.volume) < MODULARITY.settled,
      );
      await this.deepen(
        unsettled,
        MODULARITY.firstDepth + Math.floor(this.lookupsLeft / searches.length),
      );
      const polished =
        localModularity(searches, sample, false).value >= chance.value + MODULARITY.polishedExcess;
      const best = localCandidate(searches, sample, localModularity(searches, sample, polished));
      return { best, chance, dimension, doubt: null };
    }

    const cyclic = hasManyCycles(searches, sample);
    const shallow = localCandidate(searches, sample, first);
    this.run.oracle.meter.phase = 'looking for large communities';
    const { local, labelling, grouped } = await (byHubs ? this.lookAtHubs() : this.lookDeeper());
    const placed = await this.judge(labelling);
    const assured = ({ modularity }: Candidate): number => modularity.value - 2 * modularity.error;
    const rival = local.reduce(
      (one, other) => (assured(other) > assured(one) ? other : one),
      placed,
    );
    const best = assured(rival) > first.value + MODULARITY.leastGain ? rival : shallow;
    return { best, chance, dimension, doubt: doubtOn(sample, placed, { grouped, cyclic }, chance) };
  }

  /** Ends the search with clusters that the walks have found and confirmed. */
  async finishWith(placer: Placer): Promise<Findings> {
    const { sample, graph } = this;
    const slots = sample.edges.flatMap(({ ends }) => ends);
    const lists = sample.edges.flatMap((edge) => edge.lists);
    const clusters = (await placer(slots, lists)).map(({ cluster }) => cluster ?? -1);
    const vertices = slots.map((slot) => graph.vertexOf(slot));
    await graph.read(vertices);
    const membersOf = (cluster: number): number[] =>
      [...new Set(vertices.filter((_, at) => clusters[at] === cluster))].sort(
        (a, b) => graph.strengthOf(b) - graph.strengthOf(a),
      );
    const best = placedCandidate(
      placedEdges(sample.edges, clusters),
      sample.volume,
      graph,
      membersOf,
    );
    // The clusters may hold tighter communities, which a detection would find instead.
    if (localModularity(this.searches, sample, false).value > best.modularity.value)
      return { ...(await this.finish()), confirmed: true };
    return { best, chance: await this.chance(), dimension: null, doubt: null, confirmed: true };
  }

  private readonly yieldToEvents = (): Promise<void> => this.run.oracle.meter.yieldToEvents();

  private get lookupsLeft(): number {
    return SAMPLE_LOOKUPS - 2 * CHANCE.edges - this.missed - this.graph.readCount;
  }

  private chance(): Promise<Mean> {
    const { run, sample } = this;
    return chanceOfEnds(
      sample.edges.flatMap(({ lists, weight }) =>
        lists.map(
          ({ neighbors, weights }) => [{ degree: neighbors.length, weights }, weight] as const,
        ),
      ),
      sample.endCount,
      run.streams('chance'),
      this.yieldToEvents,
    );
  }

  private async deepen(searches: readonly LocalPageRank[], depth: number): Promise<void> {
    const from = Math.max(0, ...searches.map(({ size }) => size));
    for (const size of growthSteps(from, depth, 2)) {
      if (size > 1 && this.graph.entryCount > MOST_ENTRIES) return;
      await growTogether(searches, [size]);
    }
  }

  private async lookAtHubs(): Promise<SecondLook> {
    const { graph, run } = this;
    await readHubs(
      graph,
      graph.readCount + this.lookupsLeft - MODULARITY.judgingLookups,
      MOST_ENTRIES,
    );
    return {
      local: [],
      labelling: await labelHubs(graph, run.streams('core'), this.yieldToEvents),
      grouped: false,
    };
  }

  private async lookDeeper(): Promise<SecondLook> {
    const { sample, run, searches } = this;
    const deep = searches.slice(0, MODULARITY.deepSeeds);
    const affordable =
      Math.floor((this.lookupsLeft - MODULARITY.judgingLookups) / deep.length) - CLOSURE_LOOKUPS;
    await this.deepen(deep, Math.min(MODULARITY.deepDepth, MODULARITY.firstDepth + affordable));
    const local = [
      localCandidate(deep, sample, localModularity(deep, sample, false)),
      await closureCandidate(deep, sample, run.streams('closure')),
    ];
    const overlaps = overlapsOf(searches);
    const labelling = await labelByOverlap(
      searches,
      overlaps,
      run.streams('overlaps'),
      this.yieldToEvents,
    );
    return { local, labelling, grouped: standOut(overlaps) };
  }

  /** Places the ends of fresh edges. A first round, which is sure to fit, shows how many more will. */
  private async judge(labelling: Labelling): Promise<PlacedCandidate> {
    const { graph, sample } = this;
    this.run.oracle.meter.phase = 'judging a partition';
    const judged: PlacedEdge[] = [];
    const allowance = this.lookupsLeft;
    let lookupsEach = 2 * PLACEMENT_LOOKUPS;
    for (let round = 0, drawn = 0; round < 2; round++) {
      const count = Math.min(MODULARITY.judgingEdges, Math.floor(this.lookupsLeft / lookupsEach));
      const edges = await drawEdges(sample.sampler, count);
      this.missed += 2 * (count - edges.length);
      const vertices = edges.flatMap(({ ends }) => ends.map((slot) => graph.vertexOf(slot)));
      await graph.read(vertices);
      const communities = await place(
        graph,
        labelling,
        vertices,
        graph.readCount + this.lookupsLeft,
      );
      judged.push(...placedEdges(edges, communities));
      drawn += count;
      lookupsEach = Math.max(2, (1.2 * (allowance - this.lookupsLeft)) / drawn);
    }
    return placedCandidate(judged, sample.volume, graph, (label) =>
      leadersOf(graph, labelling, label),
    );
  }
}

function hubsAreWorthReading(sample: EdgeEnds, strong: boolean): boolean {
  const count = SAMPLE_LOOKUPS - MODULARITY.judgingLookups;
  const share = shareAtHubs(sample, count);
  if (strong) return share >= MODULARITY.hubShareIfStrong;
  return (
    share >= MODULARITY.hubShare ||
    share >= Math.max(MODULARITY.hubShare / 2, (MODULARITY.hubFactor * count) / sample.vertexCount)
  );
}

function placedEdges(edges: readonly SampledEdge[], communities: readonly number[]): PlacedEdge[] {
  return edges.map((edge, at) => ({
    ...edge,
    weight: edge.weight * weightOf(edge),
    communities: [communities[2 * at]!, communities[2 * at + 1]!],
  }));
}
