// Draws a panel, and keeps it by name.
import { rowOf } from '../../oracle/adjacency.js';
import type { Metered } from '../../oracle/metered.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import { drawVertices } from '../../oracle/sampler.js';
import type { NeighborOracle, Slot, SlotPair, VertexSet } from '../../oracle/types.js';
import { volumeOf } from '../../oracle/weights.js';
import { sampleEdgeEnds, type EdgeEnds } from '../communities/edge-ends.js';
import { readHubSuspects } from '../profile/hub-suspects.js';
import { largestHubs, largestSmallComponent } from '../profile/measurements.js';
import type { Run } from '../run.js';
import { PANEL } from '../tuning.js';
import type { KeptEdge, KeptPanel, KeptVertex } from './baseline.js';
import { sizeOf } from './graph-size.js';
import type { PanelReader } from './readings.js';

/** A uniform sample of the graph as it is now. */
export interface Draw {
  readonly edges: readonly { readonly ends: SlotPair; readonly weight: number }[];
  readonly seeds: EdgeEnds['seeds'];
  readonly vertices: readonly Slot[];
  readonly complete: KeptPanel['complete'];
  readonly volume: number;
}

/** Reading this many vertices costs no more than a panel's edges do. */
const MOST_READ_WHOLE = 2 * PANEL.edges;

/** Reads a small graph whole, so that its counts are exact. */
export async function readIfSmall(run: Run<NeighborOracle>): Promise<void> {
  if (run.prefersWhole(MOST_READ_WHOLE)) await run.readWhole();
}

/** `scale` multiplies the numbers of edges and vertices. */
export async function drawPanel(run: Run<NeighborOracle>, scale: number): Promise<Draw> {
  const { oracle, streams } = run;
  const { whole } = oracle;
  const count = Math.round(scale * PANEL.edges);
  const allEdges =
    whole && (run.settings.mode === 'exhaustive' || whole.targets.length / 2 <= 2 * count);
  const sample = await sampleEdgeEnds(oracle, streams, allEdges ? PANEL.edges : count);
  return {
    edges: allEdges ? edgesOfWhole(whole) : sample.edges,
    seeds: sample.seeds,
    vertices: whole
      ? [...whole.slots]
      : await drawVertices(oracle, Math.round(scale * PANEL.vertices), streams('vertices')),
    complete: { edges: !!allEdges, vertices: !!whole },
    volume: whole ? volumeOf(whole) : sample.volume,
  };
}

function edgesOfWhole(whole: WholeGraph): Draw['edges'] {
  return [...whole.slots].flatMap((slot, vertex) =>
    [...rowOf(whole, vertex)]
      .filter((other) => other > vertex)
      .map((other) => ({ ends: [slot, whole.slots[other]!] as const, weight: 1 })),
  );
}

export async function survey(
  run: Run<NeighborOracle>,
  reader: PanelReader,
  draw: Draw,
): Promise<KeptPanel> {
  const { oracle } = run;
  if (draw.edges.length === 0) throw run.noEdges();
  const size = await sizeOf(oracle);
  const smallComponent = largestSmallComponent(size.vertices.value);
  const seeds = draw.seeds.slice(0, PANEL.seeds);
  const edges = await reader.edges(draw.edges.map(({ ends }) => ends));
  const vertices = await reader.vertices(
    draw.vertices,
    draw.complete.vertices ? Infinity : PANEL.explored,
    smallComponent,
  );
  const sets = await reader.grow(
    seeds.map(({ slot }) => slot),
    draw.volume,
  );
  const hubs = largestHubs(await readHubSuspects(reader.seen));

  oracle.meter.phase = 'naming the sample';
  const slots = [
    ...new Set([
      ...draw.edges.flatMap(({ ends }) => ends),
      ...draw.vertices,
      ...sets.flatMap(({ members }) => members),
      ...hubs.map(({ slot }) => slot),
    ]),
  ];
  const names = await oracle.names(slots);
  // A vertex that was deleted during the run has no name, and is left out.
  const named = new Map(
    slots.flatMap((slot, at) => (names[at] === null ? [] : [[slot, names[at]!]])),
  );
  const nameOf = (slot: Slot): string => named.get(slot)!;
  await checkNamesLeadBack(oracle, named);
  return {
    savedAt: new Date().toISOString(),
    seed: run.settings.seed,
    source: sourceOf(oracle.source),
    size: { ...size, volume: draw.volume },
    smallComponent,
    complete: draw.complete,
    edges: draw.edges.flatMap(({ ends: [a, b], weight }, at): KeptEdge[] => {
      const { present: held, degrees, sign, triangles, unbalanced } = edges[at]!;
      return held && named.has(a) && named.has(b)
        ? [[nameOf(a), nameOf(b), weight, ...degrees, sign, triangles, unbalanced]]
        : [];
    }),
    vertices: draw.vertices.flatMap((slot, at): KeptVertex[] => {
      const { degree, clustering, small } = vertices[at]!;
      if (!named.has(slot)) return [];
      return [
        small === undefined
          ? [nameOf(slot), degree, clustering]
          : [nameOf(slot), degree, clustering, Number(small)],
      ];
    }),
    sets: seeds.flatMap(({ slot, weight }, at) => {
      const { members, ...reading } = sets[at]!;
      return named.has(slot) && reading.strength > 0
        ? [
            {
              ...reading,
              seed: nameOf(slot),
              weight,
              members: members.filter((one) => named.has(one)).map(nameOf),
            },
          ]
        : [];
    }),
    hubs: hubs
      .filter(({ slot }) => named.has(slot))
      .map(({ slot, degree }) => [nameOf(slot), degree]),
  };
}

export function sourceOf({ description }: VertexSet): KeptPanel['source'] {
  return {
    kind: description?.kind ?? 'custom',
    choices: description?.choices ?? {},
    temporaryNames: description?.temporaryNames ?? false,
  };
}

/** A name that two vertices share must fail now, and not at the first comparison. The adapter says so. */
async function checkNamesLeadBack(
  oracle: Metered,
  named: ReadonlyMap<Slot, string>,
): Promise<void> {
  await oracle.findSlots([...named.values()]);
}
