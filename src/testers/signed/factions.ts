import { number } from '../../core/option-types.js';
import { resolveOptions, type OptionsOf } from '../../core/options.js';
import type { Estimate } from '../../core/statistics.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { checkSigned, type SignedEstimates, type SignedSource } from './check.js';
import { resolveSigned, SIGNED_OPTIONS, type SignedParameters } from './question.js';

export const FACTIONS_OPTIONS = {
  /** The most camps: 1 to 1,000. Any number by default. */
  k: number(
    { min: 1, max: 1000, whole: true },
    { flag: '-k, --k <k>', help: 'the most camps that the network may have (any number)' },
  ),
  ...SIGNED_OPTIONS,
};

export interface FactionsOptions extends OptionsOf<typeof FACTIONS_OPTIONS> {}

type Parameters = SignedParameters & { readonly k: number | null };

export interface FactionsEstimates extends SignedEstimates {
  /** Triangles with exactly one negative edge, and for k below 3 the others that k rules out. */
  readonly badTriangleShare: Estimate | null;
  /** In exhaustive mode. */
  readonly badTriangles: number | null;
}

export type FactionsResult = Result<'factions', Parameters, FactionsEstimates>;

export function resolveFactions(options: FactionsOptions): Parameters {
  const { k = null } = resolveOptions('factions', FACTIONS_OPTIONS, options);
  return { k, ...resolveSigned(options) };
}

/**
 * Does a signed network fall into camps, any number of them or at most k, that are friendly inside
 * and hostile between them?
 *
 * Source: Davis's weak balance (1967); for `missing: "negative"`, Deng, Gao, He and others (2026).
 * Guarantee and cost: as for `balance`, which is the case k = 2.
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
  const { conclusion, badShare, badTriangles, estimates, warnings } = await checkSigned(run, {
    ...parameters,
    camps: parameters.k ?? Infinity,
  });
  return run.result(
    'factions',
    conclusion,
    parameters,
    {
      badTriangleShare: badShare,
      badTriangles,
      ...estimates,
    },
    warnings,
  );
}
