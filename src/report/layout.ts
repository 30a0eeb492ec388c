import type { Estimate } from '../testers/statistics.js';
import { percent } from '../testers/words.js';

/** A label and its value. A row whose value is null is left out. */
export type Row = readonly [string, string | null];

/** Users' names reach the terminal, where a control character could rewrite the screen. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function page(headline: string, rows: readonly Row[]): string {
  const shown = rows.filter(([, value]) => value !== null);
  const width = Math.min(
    40,
    shown.reduce((most, [label]) => Math.max(most, label.length), 0),
  );
  const lines = shown.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
  return [headline, '', ...lines].map(printable).join('\n');
}

/** An estimate with its bounds, unless they read the same. `unit` follows its value. */
export function bounded(
  { value, low, high }: Estimate,
  format: (value: number) => string,
  unit: string = '',
): string {
  return (
    format(value) +
    unit +
    (format(low) === format(high) ? '' : ` (between ${format(low)} and ${format(high)})`)
  );
}

export function share(estimate: Estimate): string {
  return bounded(estimate, percent);
}

export function duration(ms: number): string {
  if (ms >= 120_000) return `${Number((ms / 60_000).toFixed(1))} min`;
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

const MOST_ITEMS = 12;

export function abridged(items: readonly string[], separator: string): string {
  const more = items.length > MOST_ITEMS ? [`… (${items.length - MOST_ITEMS} more)`] : [];
  return [...items.slice(0, MOST_ITEMS), ...more].join(separator);
}

/** A URL may hold a password, in any characters, before its last @. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/)[^\n]*@/g, '$1***@');
}
