import type { SeenGraph } from '../local/seen-graph.js';

/**
 * For each vertex, whether its component has at most `most` vertices. A search ends as soon as it has
 * seen more, which mostly takes a handful of lookups.
 */
export async function inSmallComponents(
  graph: SeenGraph,
  vertices: readonly number[],
  most: number,
): Promise<boolean[]> {
  const searches = vertices.map((vertex) => ({ seen: new Set([vertex]), queue: [vertex] }));
  const isOpen = ({ seen, queue }: (typeof searches)[number]): boolean =>
    seen.size <= most && queue.length > 0;
  for (let open = searches, reads = 1; open.length > 0; open = open.filter(isOpen), reads *= 2) {
    await graph.read(open.flatMap(({ queue }) => queue.slice(0, reads)));
    for (const search of open) {
      // The queue grows during the loop, so that vertices which others have read are followed at once.
      const unread: number[] = [];
      for (const vertex of search.queue) {
        if (search.seen.size > most) break;
        if (!graph.isRead(vertex)) unread.push(vertex);
        for (const other of graph.neighborsOf(vertex).subarray(0, most + 1))
          if (search.seen.size < search.seen.add(other).size) search.queue.push(other);
      }
      search.queue = unread;
    }
  }
  // A list that was cut short belongs to a hub, whatever is left of it.
  return searches.map(
    ({ seen }) => seen.size <= most && ![...seen].some((vertex) => graph.incomplete.has(vertex)),
  );
}
