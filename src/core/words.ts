import type { Estimate } from './statistics.js';

/** 1234567 as "1,234,567". Intl would add tens of milliseconds to every start. */
export function grouped(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function percent(share: number): string {
  const value = 100 * share;
  if (value > 0 && value < 0.01) return 'under 0.01 %';
  return `${Number(value.toPrecision(value < 10 ? 2 : 3))} %`;
}

/** A sentence as the later part of another. */
export function continued(sentence: string): string {
  return sentence[0]!.toLowerCase() + sentence.slice(1);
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

export function durationText(ms: number): string {
  if (ms >= 2 * 86_400_000) return `${Math.round(ms / 86_400_000)} days`;
  if (ms >= 2 * 3_600_000) return `${Number((ms / 3_600_000).toFixed(1))} h`;
  if (ms >= 120_000) return `${Number((ms / 60_000).toFixed(1))} min`;
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

const MOST_ITEMS = 12;

export function abridged(items: readonly string[], separator: string): string {
  const more = items.length > MOST_ITEMS ? [`… (${items.length - MOST_ITEMS} more)`] : [];
  return [...items.slice(0, MOST_ITEMS), ...more].join(separator);
}

/** A name that a spreadsheet would run as a formula gets an apostrophe. */
export function csvCell(name: string): string {
  const text = /^[=+@\t\r-]/.test(name) && !/^[-+]?\d+$/.test(name) ? `'${name}` : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Words as one line for a POSIX shell. */
export function shellLine(words: readonly string[]): string {
  return words
    .map((word) => (/^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

/** As in "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** Any figure, to three digits; a large one in full. */
export function figure(value: number): string {
  return Math.abs(value) >= 1000 ? grouped(value) : String(Number(value.toPrecision(3)));
}
