import { build, eachPlantedEdge } from './families.js';

export const normal = (random) =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

export const WEIGHT_LAWS = {
  uniform: (random) => 0.5 + random(),
  'log-normal': (random) => Math.exp(1.5 * normal(random)),
  Pareto: (random) => Math.floor((1 - random()) ** (-1 / 1.5)),
};

/**
 * A random graph, whose edges weigh `factor` times more where both ends lie in the same one of some equal
 * groups. Vertex v is in group v % groups.
 */
export function groupedByWeight(
  vertices,
  groups,
  { degree = 24, factor = 100, weighted = true } = {},
) {
  return build(
    vertices,
    (add, pick, random) => {
      for (let edge = 0; edge < (vertices * degree) / 2; edge++) {
        const [a, b] = [edge % vertices, pick(vertices)];
        add(a, b, (a % groups === b % groups ? factor : 1) * (0.5 + random()));
      }
    },
    weighted ? 'total' : undefined,
  );
}

/** A planted graph whose weights have nothing to do with its clusters. */
export function withRandomWeights(options, law) {
  return build(
    options.vertices,
    (add, _pick, random) => eachPlantedEdge(options, (a, b) => add(a, b, WEIGHT_LAWS[law](random))),
    'total',
  );
}

/** Communities of `size`. Each vertex has 8 heavy edges inside its own, and 16 light ones to anywhere. */
export function drownedCommunities(vertices, size) {
  return build(
    vertices,
    (add, pick, random) => {
      for (let vertex = 0; vertex < vertices; vertex++) {
        for (let edge = 0; edge < 4; edge++)
          add(vertex, vertex - (vertex % size) + pick(size), 0.02 * (0.5 + random()));
        for (let edge = 0; edge < 8; edge++) add(vertex, pick(vertices), 0.001 * (0.5 + random()));
      }
    },
    'total',
  );
}
