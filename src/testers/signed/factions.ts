import { checkNumber } from '../../oracle/validate.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import type { Estimate } from '../statistics.js';
import { checkSigned, type SignedEstimates, type SignedSource } from './check.js';
import { resolveSigned, type SignedOptions, type SignedParameters } from './question.js';

export interface FactionsOptions extends SignedOptions {
  /** The most camps: 1 to 1,000. Any number by default. */
  readonly k?: number;
}

type Parameters = SignedParameters & { readonly k: number | null };

export type FactionsResult = Result<
  'factions',
  Parameters,
  SignedEstimates & {
    /** Triangles with exactly one negative edge, and for k below 3 the others that k rules out. */
    readonly badTriangleShare: Estimate | null;
    /** In exhaustive mode. */
    readonly badTriangles: number | null;
  }
>;

export function resolveFactions(options: FactionsOptions): Parameters {
  const k =
    options.k === undefined
      ? null
      : checkNumber('k', options.k, { min: 1, max: 1000, whole: true });
  return { k, ...resolveSigned('factions', options, ['k']) };
}

/**
 * Does a signed network fall into camps, any number of them or at most k, that are friendly inside
 * and hostile between them?
 *
 * Source: Davis's weak balance; for `missing: "negative"`, "Efficient Testing for Correlation
 * Clustering". Guarantee and cost: as for `balance`, which is the case k = 2.
 */
export async function factions(
  source: SignedSource,
  options: FactionsOptions = {},
): Promise<FactionsResult> {
  const parameters = resolveFactions(options);
  return factionsIn(new Run(source, options), parameters);
}

export async function factionsIn(
  run: Run<SignedSource>,
  parameters: Parameters,
): Promise<FactionsResult> {
  const { conclusion, badShare, badTriangles, estimates } = await checkSigned(run, {
    ...parameters,
    camps: parameters.k ?? Infinity,
  });
  return run.result('factions', conclusion, parameters, {
    badTriangleShare: badShare,
    badTriangles,
    ...estimates,
  });
}
