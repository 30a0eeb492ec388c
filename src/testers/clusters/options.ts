import { number, type Optional } from '../../core/option-types.js';
import { pickOptions, required, withDefault, type OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { CHECK_OPTIONS } from '../options.js';
import type { Thresholds } from '../walks/question.js';

export const MOST_CLUSTERS = 128;

/** The number of clusters, for each check that takes one. */
export const clusterCount = (help: string): Optional<number> =>
  number({ min: 1, max: MOST_CLUSTERS, whole: true }, { flag: '-k, --k <k>', help });

export const THRESHOLD_OPTIONS = {
  /** A split counts if its spectral gap is below this. Default 0.2. */
  gap: withDefault(
    0.2,
    number(
      { min: 0.001, max: 0.8 },
      {
        flag: '--gap <gap>',
        help: 'how cleanly a split must divide the graph to count; smaller is stricter',
      },
    ),
  ),
  /** Instead of `gap`: the clusters' least inner conductance. It stands for a gap of phi² / 2. */
  phi: number(
    { min: 0.05, max: 1 },
    { flag: '--phi <phi>', help: 'instead of --gap: the least conductance inside a cluster' },
  ),
  /** The share of outliers to overlook; clusters count from about epsilon / k. Default 0.1. */
  epsilon: withDefault(
    0.1,
    number(
      { min: 0.01, max: 0.25 },
      {
        flag: '--epsilon <share>',
        help: 'the share of the vertices that may lie outside all clusters',
      },
    ),
  ),
};

export const CLUSTERS_OPTIONS = {
  /** The most clusters that the graph may have: 1 to 128. */
  k: required(clusterCount('the most clusters that the graph may have')),
  ...THRESHOLD_OPTIONS,
  ...CHECK_OPTIONS,
};

export interface ClustersOptions extends OptionsOf<typeof CLUSTERS_OPTIONS> {}

export function resolveThresholds(
  options: OptionsOf<typeof THRESHOLD_OPTIONS>,
): Omit<Thresholds, 'k'> {
  const { gap, phi, epsilon } = pickOptions(THRESHOLD_OPTIONS, options);
  if (phi === undefined) return { gap, epsilon };
  if (options.gap !== undefined)
    throw invalidOption('Give gap or phi, not both: phi stands for a gap of phi² / 2.');
  return { gap: phi ** 2 / 2, epsilon };
}
