import { resolveOptions } from '../../core/options.js';
import type { Estimate } from '../../core/statistics.js';
import type { CycleWitness, Result } from '../result.js';
import { Run } from '../run.js';
import { checkSigned, type SignedEstimates, type SignedSource } from './check.js';
import {
  resolveSigned,
  SIGNED_OPTIONS,
  type SignedOptions,
  type SignedParameters,
} from './question.js';

export type BalanceOptions = SignedOptions;

export interface BalanceEstimates extends SignedEstimates {
  /** Triangles with one or three negative edges; null if no triangle was seen. */
  readonly unbalancedShare: Estimate | null;
  /** In exhaustive mode. */
  readonly unbalancedTriangles: number | null;
}

export type BalanceResult = Result<'balance', SignedParameters, BalanceEstimates>;

/** Without a tolerance, and on observed edges, every reject comes with an unbalanced cycle. */
export type StrictBalanceResult =
  | (Omit<BalanceResult, 'verdict' | 'witness'> & {
      readonly verdict: 'reject';
      readonly witness: CycleWitness;
    })
  | (BalanceResult & { readonly verdict: 'accept' | 'inconclusive' });

/**
 * Does a signed network fall into two camps, friendly inside and hostile between them?
 *
 * Source: Cartwright and Harary's structural balance (1956); for `missing: "negative"`, Deng, Gao, He
 * and others, "Efficient Testing for Correlation Clustering" (2026). Guarantee: with a tolerance of 0,
 * a balanced graph is never rejected and every reject carries a witness. See `docs/methods.md` for the
 * rest, and for the cost.
 */
export function balance(
  source: SignedSource,
  options?: BalanceOptions & { readonly tolerance?: 0; readonly missing?: 'unknown' },
): Promise<StrictBalanceResult>;
export function balance(source: SignedSource, options?: BalanceOptions): Promise<BalanceResult>;
export async function balance(
  source: SignedSource,
  options: BalanceOptions = {},
): Promise<BalanceResult> {
  const parameters = resolveSigned(resolveOptions('balance', SIGNED_OPTIONS, options));
  return balanceIn(new Run(source, options), parameters);
}

export async function balanceIn(
  run: Run<SignedSource>,
  parameters: SignedParameters,
): Promise<BalanceResult> {
  const { conclusion, badShare, badTriangles, estimates, warnings } = await checkSigned(run, {
    ...parameters,
    camps: 2,
  });
  return run.result(
    'balance',
    conclusion,
    parameters,
    {
      unbalancedShare: badShare,
      unbalancedTriangles: badTriangles,
      ...estimates,
    },
    warnings,
  );
}
