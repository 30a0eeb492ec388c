import { memoryOracle } from '../../src/oracle/memory/memory-oracle.js';
import { numberedNames } from '../../src/oracle/memory/names.js';
import { planPlanted } from '../../src/generate/planted-options.js';
import { plant, plantedGraph } from '../../src/generate/planted.js';
import { EdgeCollector } from '../../src/oracle/edge-collector.js';
import { randomBelow, streamsOf } from '../../src/core/random.js';
import { graphSeed } from './drawing.js';

export const planted = (options) => plantedGraph({ seed: graphSeed(), ...options });

/** An oracle over the edges that `fill` adds. */
export function build(vertices, fill, merge = undefined) {
  const edges = new EdgeCollector(merge);
  let stream;
  const random = () => (stream ??= streamsOf(graphSeed('family'))(vertices))();
  fill(
    (a, b, sign) => edges.add(a, b, sign),
    (bound) => randomBelow(random, bound),
    random,
  );
  return memoryOracle(edges.build(vertices), numberedNames(vertices), { kind: 'test' });
}

export function eachPlantedEdge(options, add) {
  const { offsets, targets } = plant(planPlanted({ seed: graphSeed(), ...options }));
  for (let vertex = 0; vertex < options.vertices; vertex++) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      if (vertex < targets[at]) add(vertex, targets[at]);
    }
  }
}

export function grid(side) {
  return build(side * side, (add) => {
    for (let vertex = 0; vertex < side * side; vertex++) {
      if ((vertex + 1) % side) add(vertex, vertex + 1);
      if (vertex + side < side * side) add(vertex, vertex + side);
    }
  });
}

/** Four clusters and some hubs, whose neighbours are drawn from all of them. */
export function withHubs(vertices, hubs, degree, options = {}) {
  return build(vertices + hubs, (add, pick) => {
    eachPlantedEdge({ vertices, ...options }, add);
    for (let hub = vertices; hub < vertices + hubs; hub++) {
      for (let edge = 0; edge < degree; edge++)
        add(hub, degree === vertices ? edge : pick(vertices));
    }
  });
}

/** Four clusters of degree 16 in which each vertex lies in a clique of 8, so half its edges do. */
export function triangleRich(vertices) {
  return build(vertices, (add) => {
    eachPlantedEdge({ vertices, degree: 9, leak: 0.035 }, add);
    for (let vertex = 0; vertex < vertices; vertex++) {
      for (let other = vertex - (vertex % 8); other < vertex; other++) add(vertex, other);
    }
  });
}

/**
 * Independent edges, so degrees vary. `blocks` lists each cluster's share and mean degree. With
 * `bipartite`, edges join even to odd vertices.
 */
export function poisson(vertices, blocks, { leak = 0.02, bipartite = false } = {}) {
  return build(vertices, (add, pick, random) => {
    let first = 0;
    for (const [share, degree] of blocks) {
      const size = 2 * Math.floor((share * vertices) / 2);
      for (let edge = 0; edge < (size * degree) / 2; edge++) {
        const from = first + pick(size);
        const to =
          random() < leak ? (first + size + pick(vertices - size)) % vertices : first + pick(size);
        add(from, bipartite && (from + to) % 2 === 0 ? to ^ 1 : to);
      }
      first += size;
    }
  });
}

export const equalBlocks = (count, degree) => Array(count).fill([1 / count, degree]);

/** Four clusters, with `share` of the vertices in cliques and paths of 10 that hang on by one edge. */
export function withWhiskers(vertices, share) {
  const core = vertices - 10 * Math.round((vertices * share) / 10);
  return build(vertices, (add, pick) => {
    eachPlantedEdge({ vertices: core }, add);
    for (let first = core; first < vertices; first += 10) {
      add(first, pick(core));
      const clique = (first - core) % 20 === 0;
      for (let a = 1; a < 10; a++) {
        for (let b = clique ? 0 : a - 1; b < a; b++) add(first + a, first + b);
      }
    }
  });
}

/** Three blocks of 1,000, with independent edges at 0.025 inside and 0.002 between. */
export function threeBlocks() {
  return build(3000, (add, _pick, random) => {
    for (let a = 0; a < 3000; a++) {
      for (let b = 0; b < a; b++)
        if (random() < (Math.floor(a / 1000) === Math.floor(b / 1000) ? 0.025 : 0.002)) add(a, b);
    }
  });
}

/** Four clusters, and `share` of the vertices with `degree` edges each to anywhere in them. */
export function withStrays(vertices, share, degree = 16) {
  const core = Math.round(vertices * (1 - share));
  return build(vertices, (add, pick) => {
    eachPlantedEdge({ vertices: core }, add);
    for (let stray = core; stray < vertices; stray++)
      for (let edge = 0; edge < degree; edge++) add(stray, pick(core));
  });
}

/** Clusters bound by triangles, and as many leaves on them as make up `share` of the vertices. */
export function withLeaves(options, share) {
  const vertices = Math.round(options.vertices / (1 - share));
  return build(vertices, (add, pick) => {
    eachPlantedEdge({ ...options, triangles: true }, add);
    for (let leaf = options.vertices; leaf < vertices; leaf++) add(leaf, pick(options.vertices));
  });
}

/** Points in a square or a cube, joined where they are close enough to give this mean degree. */
export function geometric(vertices, degree, dimensions = 2) {
  const ball = dimensions === 2 ? Math.PI : (4 / 3) * Math.PI;
  const radius = (degree / vertices / ball) ** (1 / dimensions);
  return build(vertices, (add, _pick, random) => {
    const points = Array.from({ length: vertices }, () =>
      Array.from({ length: dimensions }, random),
    ).sort((a, b) => a[0] - b[0]);
    points.forEach((point, a) => {
      for (let b = a + 1; b < vertices && points[b][0] - point[0] < radius; b++) {
        if (Math.abs(points[b][1] - point[1]) > radius) continue;
        if (Math.hypot(...point.map((x, axis) => x - points[b][axis])) < radius) add(a, b);
      }
    });
  });
}

/** Cliques in a ring, each tied to the next by one edge. */
export function ringOfCliques(cliques, size) {
  return build(cliques * size, (add) => {
    for (let vertex = 0; vertex < cliques * size; vertex++) {
      for (let other = vertex - (vertex % size); other < vertex; other++) add(vertex, other);
      if (vertex % size === 0) add(vertex, (vertex + size + 1) % (cliques * size));
    }
  });
}

/** Every vertex has this degree, but for a few loops and repeats. */
export const randomRegular = (vertices, degree) => planted({ vertices, clusters: 1, degree });
