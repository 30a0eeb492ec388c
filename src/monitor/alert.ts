import { randomUUID } from 'node:crypto';
import type { Estimate } from '../core/statistics.js';
import { figure, listed } from '../core/words.js';
import type { Movement } from '../testers/definition.js';
import type { CheckConfig } from './check-config.js';
import type { Entry, Finding, Outcome } from './entry.js';
import type { Rules } from './rules.js';

/** What the webhook gets for a change of state. */
export interface Alert extends Entry {
  /** The same at every attempt to deliver it. */
  readonly id: string;
  readonly text: string;
  readonly previous: Outcome;
  readonly changes: readonly Movement[];
  readonly vertices: readonly string[];
}

const MOST_CHANGES_SAID = 3;
const MOST_VERTICES = 10;
const MOST_VERTICES_SAID = 5;

/** `earlier` are the check's runs before this one. */
export function alertOf(
  entry: Entry,
  { news }: Finding,
  earlier: readonly Entry[],
  { rules }: CheckConfig,
): Alert {
  const previous = earlier.at(-1)!.state!;
  const before = earlier.findLast(
    ({ outcome, state, estimates }) => outcome === state && estimates,
  );
  const moved = movements(before?.estimates ?? {}, entry.estimates ?? {}, rules);
  // A check that names its own changes says them in its reason.
  const unsaid = news?.changes
    ? moved.filter(({ estimate }) => Object.hasOwn(rules, estimate))
    : moved;
  const vertices =
    entry.state === 'reject' ? [...new Set(news?.vertices)].slice(0, MOST_VERTICES) : [];
  const said = unsaid
    .slice(0, MOST_CHANGES_SAID)
    .map(({ estimate, from, to }) => `${estimate} from ${figure(from)} to ${figure(to)}`);
  const text = [
    `graphsonde: ${entry.check} went from ${previous} to ${entry.state}. ${entry.reason}`,
    said.length > 0 && `Moved: ${listed(said)}.`,
    vertices.length > 0 && `Look at: ${vertices.slice(0, MOST_VERTICES_SAID).join(', ')}.`,
  ];
  return {
    // Chat services read angle brackets in `text` as mentions and links.
    text: text.filter(Boolean).join(' ').replaceAll('<', '&lt;'),
    id: randomUUID(),
    previous,
    ...entry,
    changes: [...(news?.changes ?? []), ...unsaid],
    vertices,
  };
}

/** The estimates whose intervals no longer meet, led by those that have a rule. */
function movements(
  before: Readonly<Record<string, Estimate>>,
  now: Readonly<Record<string, Estimate>>,
  rules: Rules,
): Movement[] {
  const hasRule = (name: string): number => Number(Object.hasOwn(rules, name));
  return Object.entries(now)
    .filter(([name, { value, low, high }]) => {
      const was = before[name];
      return was && (hasRule(name) ? was.value !== value : low > was.high || high < was.low);
    })
    .map(([estimate, { value }]) => ({ estimate, from: before[estimate]!.value, to: value }))
    .sort((a, b) => hasRule(b.estimate) - hasRule(a.estimate));
}
