import { offerInstead } from '../core/errors.js';
import { number } from '../core/option-types.js';
import type { OptionsOf } from '../core/options.js';
import { bounded, figure } from '../core/words.js';
import type { Finding } from './entry.js';
import type { FieldReader, Path } from './fields.js';

const LIMIT = number({ above: -Infinity, below: Infinity });

/** A check rejects where its estimate is surely `above` the one, or surely `below` the other. */
const RULE_FIELDS = { above: LIMIT, below: LIMIT };

export type Rules = Readonly<Record<string, OptionsOf<typeof RULE_FIELDS>>>;

export function rulesFrom(reader: FieldReader, value: unknown, at: Path): Rules {
  const rules = Object.entries(reader.mapping(value, at)).map(([estimate, fields]) => {
    const faults = reader.faults.length;
    const rule: Rules[string] = reader.read(RULE_FIELDS, fields, [...at, estimate]).options;
    const { above = Infinity, below = -Infinity } = rule;
    if (reader.faults.length === faults && Object.keys(rule).length === 0)
      reader.fault([...at, estimate], 'Give the limit at which to alert, as above or below.');
    if (below > above)
      reader.fault(
        [...at, estimate],
        'Every value is either above the one or below the other. They say when to alert, so swap them.',
      );
    return [estimate, rule] as const;
  });
  return Object.fromEntries(rules);
}

/** A run's finding, with the rules judged on their estimates' intervals. */
export function withRules(finding: Finding, rules: Rules): Finding {
  const { estimates = {}, outcome } = finding;
  const broken: string[] = [];
  const close: string[] = [];
  for (const [name, { above = Infinity, below = -Infinity }] of Object.entries(rules)) {
    if (!Object.hasOwn(estimates, name)) continue;
    const { low, high } = estimates[name]!;
    const is = `${name} is ${bounded(estimates[name]!, figure)}`;
    if (low > above) broken.push(`${is}, above ${above}`);
    else if (high < below) broken.push(`${is}, below ${below}`);
    else if (high > above || low < below)
      close.push(`${is}, too close to ${high > above ? above : below} to tell`);
  }
  const saying = (lead: string): string => `${lead} ${finding.reason}`;
  if (broken.length > 0)
    return {
      ...finding,
      outcome: 'reject',
      tooClose: false,
      reason: saying(`A rule is broken: ${broken.join('; ')}.`),
    };
  if (outcome !== 'accept') return finding;
  const unknown = Object.keys(rules).find((name) => !Object.hasOwn(estimates, name));
  if (unknown !== undefined) {
    const reason = `A rule names ${JSON.stringify(unknown)}, which this run did not estimate. ${offerInstead(unknown, Object.keys(estimates))}`;
    return { ...finding, outcome: 'inconclusive', reason };
  }
  if (close.length === 0) return finding;
  return {
    ...finding,
    outcome: 'inconclusive',
    tooClose: true,
    reason: saying(`A rule cannot be judged: ${close.join('; ')}.`),
  };
}
