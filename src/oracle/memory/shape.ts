import { GraphsondeError } from '../../core/errors.js';
import { degreeOf } from '../adjacency.js';
import type { SimpleGraph } from '../edge-collector.js';
import { notExcludable, skippedWarning, type Shaping } from '../shaping.js';
import type { Names } from './names.js';
import type { PropertyTable } from './property-table.js';
import { induced, projected, type Part } from './subgraphs.js';

/** Applies the options about vertices to a graph in memory. */
export function shapeGraph(
  whole: SimpleGraph,
  names: Names,
  properties: PropertyTable,
  shaping: Shaping,
): Part & { warnings: string[] } {
  const { exclude = [], excludeLabels = [], dropHubs = Infinity, through, throughCap } = shaping;
  const excluded = new Set(
    exclude.map(String).map((name) => {
      const vertex = names.find(name);
      if (vertex === null) throw notExcludable(name);
      return vertex;
    }),
  );
  for (const label of excludeLabels)
    for (const vertex of properties.withLabel(label)) excluded.add(vertex);
  const middles = through === undefined ? undefined : properties.withLabel(through);
  const { graph, origins } = induced(
    whole,
    (vertex) => !excluded.has(vertex),
    (a, b) => !middles || middles.has(a) !== middles.has(b),
  );
  const isHub = (vertex: number): boolean => degreeOf(graph, vertex) > dropHubs;
  const joins = (vertex: number): boolean =>
    !isHub(vertex) && degreeOf(graph, vertex) <= throughCap;
  const part = middles
    ? projected(
        graph,
        (vertex) => !middles.has(origins[vertex]!) && degreeOf(graph, vertex) > 0 && !isHub(vertex),
        joins,
      )
    : induced(graph, (vertex) => !isHub(vertex));
  const skipped = origins.filter(
    (origin, vertex) => middles?.has(origin) && !isHub(vertex) && !joins(vertex),
  );
  if (part.graph.targets.length === 0)
    throw new GraphsondeError(
      'EMPTY_GRAPH',
      'No edge is left once the graph has been chosen. Leave less out.',
    );
  return {
    graph: part.graph,
    origins: part.origins.map((vertex) => origins[vertex]!),
    warnings: skippedWarning(skipped.length, shaping),
  };
}
