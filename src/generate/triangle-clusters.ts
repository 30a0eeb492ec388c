import { randomBelow, streamsOf } from '../core/random.js';
import { rowOf } from '../oracle/adjacency.js';
import { EdgeCollector, type SimpleGraph } from '../oracle/edge-collector.js';
import type { PlantedPlan } from './planted-options.js';

/**
 * Replaces each vertex by a triangle and each edge by all nine links, so that every edge lies in
 * triangles. Then gives each vertex of the first cluster `crossLinks` random links into the second,
 * and so on in pairs: those lie in hardly any, so they join clusters for edges but not for triangles.
 */
export function blowUp(graph: SimpleGraph, { sizes, crossLinks, seed }: PlantedPlan): SimpleGraph {
  const edges = new EdgeCollector();
  const vertices = 3 * (graph.offsets.length - 1);
  for (let vertex = 0; vertex < vertices; vertex++) {
    const base = Math.floor(vertex / 3);
    edges.add(vertex, 3 * base + ((vertex + 1) % 3));
    for (const other of rowOf(graph, base)) {
      if (other > base)
        for (let corner = 0; corner < 3; corner++) edges.add(vertex, 3 * other + corner);
    }
  }
  const random = streamsOf(seed)('cross links');
  for (
    let cluster = 0, first = 0;
    cluster + 1 < sizes.length;
    first += sizes[cluster]! + sizes[cluster + 1]!, cluster += 2
  ) {
    const [own, partner] = [sizes[cluster]!, sizes[cluster + 1]!];
    for (let link = 0; link < own * crossLinks; link++)
      edges.add(first + (link % own), first + own + randomBelow(random, partner));
  }
  return edges.build(vertices);
}
