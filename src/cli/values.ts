import { InvalidArgumentError } from 'commander';

/** Accepts 1000000, 1_000_000 and 1e6. The library checks the range. */
export function number(text: string): number {
  const digits = text.replaceAll('_', '');
  if (/^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits)) return Number(digits);
  throw new InvalidArgumentError('Give a number, such as 4 or 0.2.');
}

export function numbers(text: string): number[] {
  return text.split(/[,/]/).map((part) => number(part.trim()));
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** A duration in milliseconds. A bare number means seconds. */
export function milliseconds(text: string): number {
  const [, amount, unit = 's'] = /^(\d+\.?\d*|\.\d+)(ms|[smhd])?$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * UNIT_MS[unit]!;
  throw new InvalidArgumentError('Give a duration above zero, such as 500ms, 30s or 2m.');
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

/** A size in bytes. Units count in 1,024s. */
export function bytes(text: string): number {
  const [, amount, unit] = /^(\d+\.?\d*)\s*([kmg]?)(?:i?b)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give a size, such as 512MB or 2GB.');
  return Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0);
}
