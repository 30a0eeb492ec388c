import { mean, median } from 'simple-statistics';
import type { Sampling } from '../walks/sampled.js';
import { meetingChance } from '../walks/traps.js';
import { partyAt, stepIndependently, type Party } from '../walks/walkers.js';

const STARTS = 16;
const WALKERS = 160;
/** By this step, walkers have spread over a small cluster. */
const SETTLED = 6;
const LAST_STEP = 32;
const SHORTEST_SPAN = 6;
/** Once the chance of meeting has fallen to this share, too few walkers are left to measure it. */
const FADED = 0.05;
/** A ring has dimension 1 and a grid 2. A cluster, which walkers leave at a steady rate, has 0. */
const MESH_DIMENSION = 0.7;

type Pockets =
  | { readonly shape: 'mesh' }
  | { readonly shape: 'many-clusters'; readonly size: number; readonly clusters: number };

/**
 * Tells small clusters from a mesh by how the chance that two walkers meet falls with time. In a
 * cluster it drops to one over its size, and then decays exponentially as walkers leak out. On a mesh
 * of dimension d it falls like t^(-d/2) throughout.
 */
export async function examinePockets(sampling: Sampling, vertices: number): Promise<Pockets> {
  const { run, question } = sampling;
  const terrain = sampling.terrain!;
  terrain.meter.phase = 'watching walks spread';
  const parties = (await sampling.draw(STARTS)).map(({ slot }) =>
    partyAt(slot, WALKERS, run.streams('pockets', slot)),
  );
  const probes = parties.map((party) => ({ party, earlier: [] as Party['lists'], chances: [1] }));
  for (let step = 0, active = probes; step <= LAST_STEP && active.length > 0; step++) {
    await terrain.look(active.map(({ party }) => party));
    for (const probe of active) {
      if (step > 0) probe.chances.push(meetingChance(terrain, probe));
      probe.earlier = probe.party.lists;
      stepIndependently(probe.party);
    }
    // An even span, so that it has a middle step.
    active = active.filter(
      ({ chances }) =>
        step % 2 === 1 ||
        step < SETTLED + SHORTEST_SPAN ||
        chances[step]! > FADED * chances[SETTLED]!,
    );
  }
  const curves = probes
    .map(({ chances }) => chances)
    .filter((chances) => chances.every((chance) => chance > 0));
  const trapped = curves.filter(
    (chances) => (chances[SETTLED]! * vertices * question.epsilon) / question.k > 1,
  );
  const fits = (trapped.length > 0 ? trapped : curves).map(fit);
  if (fits.length === 0 || median(fits.map(({ dimension }) => dimension)) >= MESH_DIMENSION)
    return { shape: 'mesh' };
  // A uniform vertex lands in a cluster in proportion to its size, so each stands for 1 / size of one.
  const size = 1 / mean(fits.map((one) => 1 / one.size));
  const inPockets = (vertices * fits.length) / probes.length;
  return { shape: 'many-clusters', size: Math.round(size), clusters: Math.round(inPockets / size) };
}

/** From the curve's bend on a logarithmic scale, and from where its tail points at time zero. */
function fit(chances: readonly number[]): { dimension: number; size: number } {
  const last = chances.length - 1;
  const middle = (SETTLED + last) / 2;
  const bend = (at: (step: number) => number): number =>
    Math.log((at(SETTLED) * at(last)) / at(middle) ** 2);
  const decay = Math.max(1, chances[middle]! / chances[last]!);
  return {
    dimension: (2 * bend((step) => chances[step]!)) / bend((step) => 1 / (step + 0.5)),
    size: Math.max(2, 1 / (chances[middle]! * decay ** ((middle + 0.5) / (last - middle)))),
  };
}
