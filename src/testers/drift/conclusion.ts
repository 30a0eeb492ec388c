import type { Estimate } from '../../core/statistics.js';
import { listed, percent } from '../../core/words.js';
import type { Conclusion } from '../run.js';
import {
  comparable,
  isLevel,
  LEVEL_NAMES,
  LEVELS,
  levelText,
  TURNOVER,
  TURNOVER_NAMES,
  type Changes,
  type Figure,
  type Levels,
} from './figures.js';

/** While the edges and their signs stay, no other figure can move far. So an accept rests on these. */
const DECISIVE = ['replacedShare', 'addedShare', 'flippedShare'] as const;
const MOST_SAID = 4;

/** The figures that have surely moved beyond the tolerance, in the order in which they are said. */
export function figuresBeyond(changes: Changes, before: Levels, tolerance: number): Figure[] {
  return figuresWhere(changes, before, ({ low, high }) => low > tolerance || high < -tolerance);
}

export function concludeDrift(changes: Changes, before: Levels, tolerance: number): Conclusion {
  const allowed = `the tolerance of ${percent(tolerance)}`;
  const said = (names: readonly Figure[]): string =>
    listed(names.slice(0, MOST_SAID).map((name) => changeText(name, changes[name]!, before)));
  const beyond = figuresBeyond(changes, before, tolerance);
  if (beyond.length > 0) {
    // Figures that have surely moved, though perhaps by less, tell what kind of change it was.
    const moved = figuresWhere(
      changes,
      before,
      ({ value, low, high }) => Math.abs(value) > tolerance && low * high > 0,
    );
    const first = [
      ...new Set([
        ...beyond.filter((name) => DECISIVE.some((one) => one === name)),
        ...moved.filter(isLevel).slice(0, 1),
        ...beyond,
        ...moved,
      ]),
    ];
    return { verdict: 'reject', reason: `The graph has changed: ${said(first)}.` };
  }
  const close = [
    ...new Set([
      ...DECISIVE.filter((name) => (changes[name]?.high ?? 0) > tolerance),
      ...figuresWhere(
        changes,
        before,
        ({ value, low, high }) => Math.abs(value) > tolerance && low * high > 0,
      ),
    ]),
  ];
  const [name] = close;
  if (name) {
    const { value, high } = changes[name]!;
    const what = isLevel(name)
      ? changeText(name, changes[name]!, before)
      : `${percent(value)} ${TURNOVER[name].predicate}, and perhaps up to ${percent(high)}`;
    return {
      verdict: 'inconclusive',
      reason: `The change is too close to ${allowed} to tell: ${what}. A baseline that is saved with a smaller --tolerance holds a larger sample.`,
    };
  }
  const seen = DECISIVE.filter((one) => (changes[one]?.value ?? 0) > 0);
  return {
    verdict: 'accept',
    reason:
      seen.length > 0
        ? `The graph is within ${allowed} of its baseline: ${said(seen)}.`
        : 'The graph matches its baseline: no sampled edge has changed.',
  };
}

function figuresWhere(
  changes: Changes,
  before: Levels,
  holds: (change: Estimate) => boolean,
): Figure[] {
  return [...TURNOVER_NAMES, ...LEVEL_NAMES].filter(
    (name) => changes[name] && holds(comparable(name, changes[name], before)),
  );
}

function changeText(name: Figure, { value }: Estimate, before: Levels): string {
  if (!isLevel(name)) return `${percent(value)} ${TURNOVER[name].predicate}`;
  const was = before[name]!.value;
  return `${LEVELS[name].subject} ${value < 0 ? 'fell' : 'rose'} from ${levelText(name, was)} to ${levelText(name, Math.max(name === 'modularity' ? -1 : 0, was + value))}`;
}
