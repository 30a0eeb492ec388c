import { InvalidArgumentError } from 'commander';
import { DURATION_HINT, parseDuration, parseSize, SIZE_HINT } from '../oracle/units.js';

/** Accepts 1000000, 1_000_000 and 1e6. The library checks the range. */
export function number(text: string): number {
  const digits = text.replaceAll('_', '');
  if (/^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits)) return Number(digits);
  throw new InvalidArgumentError('Give a number, such as 4 or 0.2.');
}

export function numbers(text: string): number[] {
  return text.split(/[,/]/).map((part) => number(part.trim()));
}

export function milliseconds(text: string): number {
  return parseDuration(text) ?? refuse(DURATION_HINT);
}

export function bytes(text: string): number {
  return parseSize(text) ?? refuse(SIZE_HINT);
}

function refuse(hint: string): never {
  throw new InvalidArgumentError(hint);
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** For a flag that cannot be repeated, where keeping the last would drop the others silently. */
export function once(text: string, earlier: string | undefined): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError('It can be given only once.');
}

export function delimiter(text: string): string {
  return ['tab', '\\t'].includes(text) ? '\t' : text === 'space' ? ' ' : text;
}
