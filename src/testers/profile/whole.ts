import { exactly, type Estimate } from '../../core/statistics.js';
import { degreeOf, type Adjacency } from '../../oracle/adjacency.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import { componentsOf } from '../signed/whole/paths.js';
import { vertexTriangleGraph } from '../triangles/common.js';
import {
  binDegrees,
  largestHubs,
  largestSmallComponent,
  type Measurements,
} from './measurements.js';

export function measureWhole(whole: WholeGraph): Measurements {
  const size = whole.slots.length;
  const degrees = Array.from(whole.slots, (_, vertex) => degreeOf(whole, vertex));
  const meanOf = (valueOf: (degree: number, vertex: number) => number | boolean): Estimate =>
    exactly(
      degrees.reduce((sum, degree, vertex) => sum + Number(valueOf(degree, vertex)), 0) / size,
    );
  const closed = closedPairs(whole);
  const components = componentsOf(whole, () => true);
  const sizes = new Uint32Array(size);
  for (const component of components) sizes[component]!++;
  return {
    meanDegree: meanOf((degree) => degree),
    isolatedShare: meanOf((degree) => degree === 0),
    leafShare: meanOf((degree) => degree === 1),
    clustering: meanOf((degree, vertex) => degree > 1 && closed[vertex]! / degree / (degree - 1)),
    smallComponentShare: meanOf(
      (_, vertex) => sizes[components[vertex]!]! <= largestSmallComponent(size),
    ),
    hubs: largestHubs(degrees.map((degree, vertex) => ({ slot: whole.slots[vertex]!, degree }))),
    hubsSureFrom: 0,
    degrees: binDegrees(degrees.map((degree) => [degree, 1 / size])),
  };
}

/** For each vertex, the ordered pairs of its neighbours that are linked. */
function closedPairs(graph: Adjacency): Float64Array {
  const { offsets, weights } = vertexTriangleGraph(graph);
  return new Float64Array(offsets.length - 1).map((_, vertex) => {
    let pairs = 0;
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) pairs += weights![arc]!;
    return pairs;
  });
}
