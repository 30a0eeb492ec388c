import { choice, number } from '../core/option-types.js';
import { required, resolveOptions, withDefault, type OptionsOf } from '../core/options.js';
import { pairNoise, randomBelow, streamsOf } from '../core/random.js';
import { checkNumber } from '../core/validate.js';
import { inBatches, type EdgeList } from '../oracle/edge-list.js';
import { numberedNames } from '../oracle/memory/names.js';
import type { Sign, SignedMatrixOracle } from '../oracle/types.js';
import { PLANTED_OPTIONS } from './planted-options.js';

export const SIGNED_FAMILIES = [
  'pure',
  'uniform-noise',
  'hetero-noise',
  'cycle',
  'half-flip',
  'cluster-swap',
  'mixed-flip',
] as const;

const FAMILY_OPTIONS = {
  family: required(choice(SIGNED_FAMILIES)),
  /** Default 1,000. */
  vertices: withDefault(1000, number({ min: 3, max: Number.MAX_SAFE_INTEGER, whole: true })),
  /** Default 5. Vertex v is in cluster v mod `clusters`. */
  clusters: withDefault(5, number({ min: 1, whole: true })),
  /** Default "1". */
  seed: PLANTED_OPTIONS.seed,
};

export interface SignedFamilyOptions extends OptionsOf<typeof FAMILY_OPTIONS> {}

type SignedFamilyPlan = Required<SignedFamilyOptions> & { readonly seed: string };

/** Writing every pair of more vertices would pass 200 million lines. */
const MOST_WRITTEN = 20_000;

export function planSignedFamily(options: SignedFamilyOptions): SignedFamilyPlan {
  const plan = resolveOptions('signedFamily', FAMILY_OPTIONS, options);
  checkNumber('clusters', plan.clusters, { max: plan.vertices });
  return { ...plan, seed: String(plan.seed) };
}

/**
 * A complete signed graph from the experiments of Deng, Gao, He and others (2026).
 * Signs are computed when asked for, so it takes no memory at any size.
 */
export function signedFamily(options: SignedFamilyOptions): SignedMatrixOracle {
  const plan = planSignedFamily(options);
  const names = numberedNames(plan.vertices);
  const signOf = signFunction(plan);
  const holds = (slot: number): boolean => slot >= 0 && slot < plan.vertices;
  const pairs = (plan.vertices * (plan.vertices - 1)) / 2;
  return {
    slotCount: plan.vertices,
    vertexCount: plan.vertices,
    edgeCount: pairs,
    signs: async (asked) =>
      asked.map(([a, b]) => (a !== b && holds(a) && holds(b) ? signOf(a, b) : 0)),
    namesOf: async (slots) => slots.map((slot) => (holds(slot) ? names.nameOf(slot) : null)),
    slotsOf: async (wanted) => wanted.map((name) => names.find(name)),
  };
}

export function signedFamilyEdges(plan: SignedFamilyPlan): EdgeList {
  const vertexCount = checkNumber('vertices', plan.vertices, { max: MOST_WRITTEN });
  const signOf = signFunction(plan);
  return {
    vertexCount,
    edgeCount: (vertexCount * (vertexCount - 1)) / 2,
    signed: true,
    clusterOf: (vertex) => vertex % plan.clusters,
    batches: (size) =>
      inBatches(vertexCount, size, (source, add) => {
        for (let target = source + 1; target < vertexCount; target++)
          add(target, signOf(source, target));
      }),
  };
}

function signFunction({
  family,
  clusters,
  seed,
}: SignedFamilyPlan): (a: number, b: number) => Sign {
  const random = streamsOf(seed)('family');
  const noise = pairNoise(random);
  const chosen = randomBelow(random, clusters);
  const inside = 0.2 + 0.2 * random();
  const across = 0.3 + 0.2 * random();
  const inChosen = (vertex: number): boolean => vertex % clusters === chosen;
  const swapped = (vertex: number): boolean =>
    inChosen(vertex) && Math.floor(vertex / clusters) % 2 === 0;
  const flipChances: Record<typeof family, (together: boolean, a: number, b: number) => number> = {
    pure: () => 0,
    'uniform-noise': () => across,
    'hetero-noise': (together) => (together ? inside : across),
    cycle: () => 0.3,
    'half-flip': (_, a, b) => (inChosen(a) || inChosen(b) ? 0.5 : 0),
    'cluster-swap': (together, a, b) => (!together && (swapped(a) || swapped(b)) ? 1 : 0),
    'mixed-flip': () => 0.4,
  };
  return (a, b) => {
    const apart = Math.abs(a - b) % clusters;
    const friendly = apart === 0 || (family === 'cycle' && (apart === 1 || apart === clusters - 1));
    return friendly === noise(a, b) >= flipChances[family](apart === 0, a, b) ? 1 : -1;
  };
}
