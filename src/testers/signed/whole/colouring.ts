import { rowOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import type { Proof, SignedEdge } from '../findings.js';
import { edgesWhere, type Division } from './division.js';
import { traverse } from './paths.js';

/** Steps after which the search gives up: about a second. */
const WORK = 50_000_000;

/**
 * Puts the positively connected `pieces` of a clusterable graph into at most `mostCamps` camps with
 * no hostility inside any. That is graph colouring, so the search may end undecided (null).
 */
export function colourPieces(
  graph: SignedAdjacency,
  pieces: Division,
  mostCamps: number,
): Division | Proof | null {
  const count = pieces.reduce((most, piece) => Math.max(most, piece + 1), 0);
  const hostile = [...edgesWhere(graph, (_, arc) => graph.signs[arc]! < 0)];
  const collector = new EdgeCollector();
  for (const [a, b] of hostile) collector.add(pieces[a]!, pieces[b]!);
  const rivalries = collector.build(count);
  const rivalsOf = (piece: number): Uint32Array => rowOf(rivalries, piece);

  // A piece with fewer rivals than camps can always be placed last.
  const rivals = Uint32Array.from({ length: count }, (_, piece) => rivalsOf(piece).length);
  const all = [...rivals.keys()];
  const easy = all.filter((piece) => rivals[piece]! < mostCamps);
  for (const piece of easy)
    for (const rival of rivalsOf(piece)) if (rivals[rival]!-- === mostCamps) easy.push(rival);
  const hard = new Set(all.filter((piece) => rivals[piece]! >= mostCamps));

  const colours = new Int32Array(count).fill(-1);
  const solved = backtrack([...hard], rivalsOf, colours, mostCamps);
  if (solved === null) return null;
  if (!solved) return proofAmong(graph, pieces, hard, hostile);
  for (const piece of easy.reverse()) {
    const taken = new Set(Array.from(rivalsOf(piece), (rival) => colours[rival]));
    do colours[piece]!++;
    while (taken.has(colours[piece]));
  }
  return pieces.map((piece) => colours[piece]!);
}

/** Exact search that always takes the piece with the fewest colours left. */
function backtrack(
  hard: number[],
  rivalsOf: (piece: number) => Uint32Array,
  colours: Int32Array,
  mostCamps: number,
): boolean | null {
  const takenAround = new Map(hard.map((piece) => [piece, new Map<number, number>()]));
  const paint = (piece: number, change: 1 | -1): void => {
    const colour = colours[piece]!;
    for (const rival of rivalsOf(piece)) {
      const taken = takenAround.get(rival);
      const times = (taken?.get(colour) ?? 0) + change;
      if (times > 0) taken?.set(colour, times);
      else taken?.delete(colour);
    }
  };
  // `fresh` is the first colour unused so far; trying any later one would only rename camps.
  const stack: { piece: number; fresh: number }[] = [];
  let advancing = true;
  for (let work = 0; work < WORK; work += hard.length + 20) {
    if (advancing) {
      if (stack.length === hard.length) return true;
      const pressure = (piece: number): number =>
        colours[piece]! < 0 ? takenAround.get(piece)!.size : -1;
      const piece = hard.reduce((best, other) => (pressure(other) > pressure(best) ? other : best));
      const last = stack.at(-1);
      stack.push({ piece, fresh: last ? Math.max(last.fresh, colours[last.piece]! + 1) : 0 });
    }
    const top = stack.at(-1);
    if (!top) return false;
    if (!advancing) paint(top.piece, -1);
    do colours[top.piece]!++;
    while (takenAround.get(top.piece)!.has(colours[top.piece]!));
    advancing = colours[top.piece]! <= Math.min(top.fresh, mostCamps - 1);
    if (advancing) paint(top.piece, 1);
    else colours[stack.pop()!.piece] = -1;
  }
  return null;
}

/** One hostile edge for each two rival pieces, and the positive edges that tie their ends together. */
function proofAmong(
  graph: SignedAdjacency,
  pieces: Division,
  hard: Set<number>,
  hostile: SignedEdge[],
): Proof {
  const between = new Map<string, SignedEdge>();
  for (const edge of hostile) {
    const ends = [pieces[edge[0]]!, pieces[edge[1]]!];
    const key = ends.sort().join();
    if (ends.every((piece) => hard.has(piece)) && !between.has(key)) between.set(key, edge);
  }
  const parents = new Int32Array(pieces.length);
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
