import type { Random } from '../../oracle/random.js';
import { groupByModes } from '../membership/cores.js';
import type { Spectrum } from '../walks/spectrum.js';

const SIDE = 40;

/** How often walks from bands of starts meet, relative to the average. Starts are ordered by cluster. */
export async function heatMapOf(
  { affinity, modes }: Spectrum,
  clusters: number,
  random: Random,
): Promise<number[][]> {
  const groups = await groupByModes(modes, Math.min(clusters, modes.length), () => true, random);
  const order = [...groups.keys()].sort((a, b) => groups[a]! - groups[b]!);
  const side = Math.min(SIDE, order.length);
  const bands = Array.from({ length: side }, (_, band) =>
    order.filter((_start, at) => Math.floor((at * side) / order.length) === band),
  );
  const image = new Float64Array(order.length);
  return bands.map((rows) => {
    const member = new Float64Array(order.length);
    for (const start of rows) member[start] = 1;
    affinity.apply(member, image);
    return bands.map((columns) => {
      const mass = columns.reduce((sum, start) => sum + image[start]!, 0);
      return Number(((mass * order.length) / rows.length / columns.length).toFixed(2));
    });
  });
}
