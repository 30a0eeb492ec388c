import { boundsOf, effectiveSize, type Estimate } from '../../core/statistics.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';
import { volumeOf } from '../../oracle/weights.js';
import { PANEL } from '../tuning.js';
import type { KeptPanel } from './baseline.js';
import { changeOf, within, type Term, type Unseen } from './differences.js';
import type { Changes, Level, Levels } from './figures.js';
import { FreshSample } from './fresh.js';
import { sizeOf } from './graph-size.js';
import {
  findNewHubs,
  followSets,
  MOST_NAMED,
  type Moved,
  type NewHub,
  type SlotOf,
} from './moved.js';
import { present, type PanelReader } from './readings.js';
import type { Draw } from './survey.js';
import { isComplete, keptTerms, triangleTerm, VERTEX_FIGURES, vertexTerms } from './terms.js';
import { turnoverOf, type Exchange } from './turnover.js';

export interface Comparison {
  /** For a figure of the graph, now minus before. For what was exchanged, its share. */
  readonly changes: Changes;
  /** The sampled vertices whose communities changed most. */
  readonly moved: readonly Moved[];
  readonly newHubs: readonly NewHub[];
  /** Up to ten of each, from the sample. */
  readonly examples: {
    readonly replacedEdges: readonly (readonly [string, string])[];
    readonly flippedEdges: readonly (readonly [string, string])[];
    readonly deletedVertices: readonly string[];
    readonly newVertices: readonly string[];
  };
}

export interface Comparing {
  readonly reader: PanelReader;
  readonly panel: KeptPanel;
  readonly before: Levels;
  /** A fresh sample. It is only drawn where enough is new. */
  readonly draw: () => Promise<Draw>;
  readonly tolerance: number;
  /** Of each bound. */
  readonly risk: number;
}

/** A change that no sampled unit shows is allowed for as if this many had. */
const RARE_CHANGES = 1.5;

/** Measures a panel again, and pairs each reading with the one that it kept. */
export async function compare({
  reader,
  panel,
  before,
  draw,
  tolerance,
  risk,
}: Comparing): Promise<Comparison> {
  const { oracle } = reader;
  const slots = await findPanel(oracle, panel);
  const slotOf: SlotOf = (name) => slots.get(name) ?? null;
  const edges = await reader.edges(panel.edges.map(([a, b]) => [slotOf(a), slotOf(b)]));
  const vertices = await reader.vertices(
    panel.vertices.map(([name]) => slotOf(name)),
    panel.vertices.filter(([, , , small]) => small !== undefined).length,
    panel.smallComponent,
  );
  const turnover = turnoverOf(
    panel,
    { edges, vertices, size: await sizeOf(oracle, panel.size) },
    risk,
  );
  const { addedShare, newVertexShare } = turnover.shares;
  const volume = volumeNow(oracle, panel, turnover.edgeGrowth.value);
  const sets = await followSets(reader, panel.sets, slotOf, volume);

  const lastSlot = present([...slots.values()]).reduce((last, slot) => Math.max(last, slot), -1);
  const fresh = new FreshSample(draw, reader, lastSlot, PANEL.freshFrom * tolerance);
  const newcomers = await fresh.vertices(newVertexShare, panel.smallComponent);
  const then = keptTerms(panel);
  const changeIn = (
    name: keyof typeof then,
    now: Term[],
    unseen: Unseen,
    leastError: number,
  ): [Level, Estimate | null] => [
    name,
    changeOf(
      {
        then: then[name],
        now,
        unseen,
        complete: isComplete(name, panel),
        leastError,
      },
      risk,
    ),
  ];
  const levels = [
    // A community changes only through its edges, of which the panel has far more.
    changeIn(
      'modularity',
      sets.terms,
      await fresh.modularity(turnover.unseenEnds, volume),
      RARE_CHANGES / edges.length,
    ),
    ['meanDegree', meanDegreeChange(before, turnover, risk)],
    ...VERTEX_FIGURES.map((name) =>
      changeIn(
        name,
        vertexTerms(name, vertices),
        {
          share: newVertexShare,
          fresh: newcomers.readings && {
            terms: vertexTerms(name, newcomers.readings),
            onlyNew: newcomers.onlyNew,
          },
        },
        RARE_CHANGES / then[name].filter(([, whole]) => whole > 0).length,
      ),
    ),
    before.unbalancedShare &&
      changeIn(
        'unbalancedShare',
        edges.map((edge, at) => triangleTerm(edge, panel.edges[at]![2])),
        await fresh.triangles(addedShare),
        heavyEdgeError(then.unbalancedShare, turnover),
      ),
  ];
  return {
    changes: {
      ...Object.fromEntries(levels.filter((entry) => !!entry?.[1]) as [Level, Estimate][]),
      ...turnover.shares,
    },
    moved: sets.moved,
    newHubs: await findNewHubs(reader, panel, before.meanDegree!.value),
    examples: {
      ...turnover.examples,
      newVertices: await oracle.displayNames(newcomers.examples.slice(0, MOST_NAMED)),
    },
  };
}

async function findPanel(
  oracle: Metered,
  { edges, vertices, sets }: KeptPanel,
): Promise<Map<string, Slot | null>> {
  oracle.meter.phase = "finding the baseline's vertices";
  const names = [
    ...new Set([
      ...edges.flatMap(([a, b]) => [a, b]),
      ...vertices.map(([name]) => name),
      ...sets.flatMap(({ members }) => members),
    ]),
  ];
  const slots = await oracle.findSlots(names);
  return new Map(names.map((name, at) => [name, slots[at]!]));
}

/** A few edges between hubs hold many of the triangles. A sample that missed the changed ones among them looks surer than it is. */
function heavyEdgeError(terms: readonly Term[], { shares }: Exchange): number {
  const changed = shares.replacedShare.high + (shares.flippedShare?.high ?? 0);
  return Math.sqrt(changed / effectiveSize(terms.map(([, whole]) => whole))) / 2;
}

function volumeNow({ whole, source }: Metered, { size }: KeptPanel, growth: number): number {
  if (whole) return volumeOf(whole);
  return source.weights?.total === undefined ? size.volume * growth : 2 * source.weights.total;
}

function meanDegreeChange(
  before: Levels,
  { edgeGrowth, vertexGrowth }: Exchange,
  risk: number,
): Estimate {
  const was = before.meanDegree!.value;
  const now = (was * edgeGrowth.value) / vertexGrowth.value;
  const error = Math.hypot(was * edgeGrowth.error, now * vertexGrowth.error) / vertexGrowth.value;
  return within(boundsOf({ value: now - was, error }, risk), -was, Infinity);
}
