import type { SeenGraph } from '../local/seen-graph.js';
import { PROFILE } from '../tuning.js';
import type { Hub } from './measurements.js';

/** Reads the unread vertices that the lists name most often, and gives every read vertex with its degree. */
export async function readHubSuspects(graph: SeenGraph): Promise<Hub[]> {
  const links = graph.linksFromRead();
  const all = [...links.keys()];
  const unread = all.filter((vertex) => links[vertex]! > 1 && !graph.isRead(vertex));
  await graph.read(graph.highest(unread, (vertex) => links[vertex]!, PROFILE.hubSuspects));
  return all
    .filter((vertex) => graph.isRead(vertex))
    .map((vertex) => ({ slot: graph.slotOf(vertex), degree: graph.neighborsOf(vertex).length }));
}
