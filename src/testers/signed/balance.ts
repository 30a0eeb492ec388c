import type { Result } from '../result.js';
import { Run } from '../run.js';
import type { Estimate } from '../statistics.js';
import { checkSigned, type SignedEstimates, type SignedSource } from './check.js';
import { resolveSigned, type SignedOptions, type SignedParameters } from './question.js';

export type BalanceOptions = SignedOptions;

export type BalanceResult = Result<
  'balance',
  SignedParameters,
  SignedEstimates & {
    /** Triangles with one or three negative edges; null if no triangle was seen. */
    readonly unbalancedShare: Estimate | null;
    /** In exhaustive mode. */
    readonly unbalancedTriangles: number | null;
  }
>;

export function resolveBalance(options: BalanceOptions): SignedParameters {
  return resolveSigned('balance', options, []);
}

/**
 * Does a signed network fall into two camps, friendly inside and hostile between them?
 *
 * Source: Cartwright and Harary's structural balance; for `missing: "negative"`, "Efficient Testing
 * for Correlation Clustering". Guarantee: with a tolerance of 0, a balanced graph is never rejected
 * and every reject carries a witness. See `docs/methods.md` for the rest, and for the cost.
 */
export async function balance(
  source: SignedSource,
  options: BalanceOptions = {},
): Promise<BalanceResult> {
  const parameters = resolveBalance(options);
  return balanceIn(new Run(source, options), parameters);
}

export async function balanceIn(
  run: Run<SignedSource>,
  parameters: SignedParameters,
): Promise<BalanceResult> {
  const { conclusion, badShare, badTriangles, estimates } = await checkSigned(run, {
    ...parameters,
    camps: 2,
  });
  return run.result('balance', conclusion, parameters, {
    unbalancedShare: badShare,
    unbalancedTriangles: badTriangles,
    ...estimates,
  });
}
