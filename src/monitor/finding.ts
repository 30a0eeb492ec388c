import { codeOf, messageOf, withoutCredentials } from '../core/errors.js';
import { numbersIn } from '../core/statistics.js';
import type { Runner } from '../runner/job.js';
import { named, type Registry } from '../runner/registry.js';
import type { Witness } from '../testers/result.js';
import type { CheckConfig } from './check-config.js';
import type { Finding } from './entry.js';
import { withRules } from './rules.js';

/** Runs a check once. It never throws. With `seed`, it repeats an earlier run. */
export async function runCheck(
  { job, rules }: CheckConfig,
  { runner, registry, signal }: { runner: Runner; registry: Registry; signal: AbortSignal },
  seed: string | undefined,
): Promise<Finding> {
  const check = named(registry.checks, job.check);
  const seeded = seed !== undefined && 'seed' in check.options;
  try {
    const result = await runner.run(seeded ? { ...job, options: { ...job.options, seed } } : job, {
      signal,
    });
    const { verdict, reason, cost, warnings } = result;
    return withRules(
      {
        outcome: verdict,
        reason,
        seed: result.seed,
        estimates: check.metrics?.(result) ?? numbersIn(result.estimates),
        cost,
        warnings,
        ...(seed !== undefined && { replay: true }),
        tooClose: check.tooClose?.(result),
        news: check.news?.(result) ?? { vertices: verticesIn(result.witness) },
      },
      rules,
    );
  } catch (error) {
    const code = codeOf(error);
    return { outcome: 'error', code, reason: `${code}: ${withoutCredentials(messageOf(error))}` };
  }
}

function verticesIn(witness: Witness | null): readonly string[] {
  if (!witness) return [];
  return 'cycle' in witness
    ? witness.cycle
    : witness.edges.flatMap(({ source, target }) => [source, target]);
}
