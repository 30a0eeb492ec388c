import { expect } from 'vitest';
import { range } from './exact.js';

/** The sign of a pair of names by the sum rule, straight from [source, target, value] rows. */
export function signsFrom(rows) {
  const sums = new Map();
  const key = (a, b) => [String(a), String(b)].sort().join(' ');
  for (const [a, b, value] of rows) sums.set(key(a, b), (sums.get(key(a, b)) ?? 0) + Number(value));
  return (a, b) => (String(a) === String(b) ? 0 : Math.sign(sums.get(key(a, b)) ?? 0));
}

function edgesOfWitness(witness) {
  if (witness.edges) return witness.edges;
  const { cycle, signs } = witness;
  return cycle.map((source, index) => ({
    source,
    target: cycle[(index + 1) % cycle.length],
    sign: signs[index],
  }));
}

/** The fewest frustrated edges over every division into at most `camps`, by trying them all. */
export function bruteFrustration(edges, camps) {
  const vertices = [...new Set(edges.flatMap(({ source, target }) => [source, target]))];
  const camp = new Map();
  const best = (placed, used) => {
    if (placed === vertices.length) {
      return edges.filter(
        ({ source, target, sign }) => (camp.get(source) === camp.get(target)) !== sign > 0,
      ).length;
    }
    const costs = range(Math.min(used + 1, camps)).map((choice) => {
      camp.set(vertices[placed], choice);
      return best(placed + 1, Math.max(used, choice + 1));
    });
    return Math.min(...costs);
  };
  return best(0, 0);
}

/** The witness's edges are in the graph, and no division into `camps` satisfies them. */
export async function expectValidWitness(witness, camps, signOf) {
  const edges = edgesOfWitness(witness);
  for (const { source, target, sign } of edges) expect(await signOf(source, target)).toBe(sign);
  if (witness.edges) return expect(bruteFrustration(edges, camps)).toBeGreaterThan(0);
  expect(new Set(witness.cycle).size).toBe(edges.length);
  const negative = witness.signs.filter((sign) => sign < 0).length;
  expect(camps === 1 ? negative > 0 : camps === 2 ? negative % 2 === 1 : negative === 1).toBe(true);
}

/** The sign of two names in an oracle; `absent` where they have no edge. */
export const askOracle =
  (oracle, absent = 0) =>
  async (a, b) =>
    (await oracle.signs([await oracle.slotsOf([a, b])]))[0] || absent;

export const covers = (estimate, truth) => estimate.low <= truth && truth <= estimate.high;
