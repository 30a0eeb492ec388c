import { rowOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import type { SignedEdge, SlotWitness } from '../findings.js';
import { edgesWhere, type Partition } from './partition.js';
import { traverse } from './paths.js';

/** Steps after which the search gives up: about a second. */
const WORK = 50_000_000;

/**
 * Puts the positively connected `components` of a clusterable graph into at most `mostCamps` camps with
 * no hostility inside any. That is graph colouring, so the search may end undecided (null).
 */
export function colourComponents(
  graph: SignedAdjacency,
  components: Partition,
  mostCamps: number,
): Partition | SlotWitness | null {
  const count = components.reduce((most, component) => Math.max(most, component + 1), 0);
  const hostile = [...edgesWhere(graph, (_, arc) => graph.signs[arc]! < 0)];
  const collector = new EdgeCollector();
  for (const [a, b] of hostile) collector.add(components[a]!, components[b]!);
  const conflicts = collector.build(count);
  const conflictsOf = (component: number): Uint32Array => rowOf(conflicts, component);

  // A component with fewer conflicts than camps can always be placed last.
  const conflictCounts = Uint32Array.from(
    { length: count },
    (_, component) => conflictsOf(component).length,
  );
  const all = [...conflictCounts.keys()];
  const easy = all.filter((component) => conflictCounts[component]! < mostCamps);
  for (const component of easy)
    for (const other of conflictsOf(component))
      if (conflictCounts[other]!-- === mostCamps) easy.push(other);
  const hard = new Set(all.filter((component) => conflictCounts[component]! >= mostCamps));

  const colours = new Int32Array(count).fill(-1);
  const solved = backtrack([...hard], conflictsOf, colours, mostCamps);
  if (solved === null) return null;
  if (!solved) return witnessAmong(graph, components, hard, hostile);
  for (const component of easy.reverse()) {
    const taken = new Set(Array.from(conflictsOf(component), (other) => colours[other]));
    do colours[component]!++;
    while (taken.has(colours[component]));
  }
  return components.map((component) => colours[component]!);
}

/** Exact search (Brélaz, 1979) that always takes the component with the fewest colours left. */
function backtrack(
  hard: number[],
  conflictsOf: (component: number) => Uint32Array,
  colours: Int32Array,
  mostCamps: number,
): boolean | null {
  const takenAround = new Map(hard.map((component) => [component, new Map<number, number>()]));
  const paint = (component: number, change: 1 | -1): void => {
    const colour = colours[component]!;
    for (const other of conflictsOf(component)) {
      const taken = takenAround.get(other);
      const times = (taken?.get(colour) ?? 0) + change;
      if (times > 0) taken?.set(colour, times);
      else taken?.delete(colour);
    }
  };
  // `fresh` is the first colour unused so far; trying any later one would only rename camps.
  const stack: { component: number; fresh: number }[] = [];
  let advancing = true;
  for (let work = 0; work < WORK; work += hard.length + 20) {
    if (advancing) {
      if (stack.length === hard.length) return true;
      const pressure = (component: number): number =>
        colours[component]! < 0 ? takenAround.get(component)!.size : -1;
      const component = hard.reduce((best, other) =>
        pressure(other) > pressure(best) ? other : best,
      );
      const last = stack.at(-1);
      stack.push({
        component,
        fresh: last ? Math.max(last.fresh, colours[last.component]! + 1) : 0,
      });
    }
    const top = stack.at(-1);
    if (!top) return false;
    if (!advancing) paint(top.component, -1);
    do colours[top.component]!++;
    while (takenAround.get(top.component)!.has(colours[top.component]!));
    advancing = colours[top.component]! <= Math.min(top.fresh, mostCamps - 1);
    if (advancing) paint(top.component, 1);
    else colours[stack.pop()!.component] = -1;
  }
  return null;
}

/** One hostile edge for each two hostile components, and the positive edges that tie their ends together. */
function witnessAmong(
  graph: SignedAdjacency,
  components: Partition,
  hard: Set<number>,
  hostile: SignedEdge[],
): SlotWitness {
  const between = new Map<string, SignedEdge>();
  for (const edge of hostile) {
    const ends = [components[edge[0]]!, components[edge[1]]!];
    const key = ends.sort().join();
    if (ends.every((component) => hard.has(component)) && !between.has(key)) between.set(key, edge);
  }
  const parents = new Int32Array(components.length);
  traverse(
    graph,
    (_, arc) => graph.signs[arc]! > 0,
    (vertex, parent) => (parents[vertex] = parent),
  );
  const edges = [...between.values()];
  for (let vertex of edges.flatMap(([a, b]) => [a, b])) {
    for (let parent; (parent = parents[vertex]!) >= 0; vertex = parent) {
      edges.push([vertex, parent, 1]);
      parents[vertex] = -1;
    }
  }
  return { kind: 'edges', edges };
}
