const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const DURATION_HINT = 'Give a duration above zero, such as 500ms, 30s or 2m.';
export const SIZE_HINT = 'Give a size, such as 512MB or 2GB.';

/** In milliseconds. A bare number means seconds. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = 's'] = /^(\d+\.?\d*|\.\d+)(ms|[smhd])?$/.exec(text) ?? [];
  return Number(amount) > 0 ? Number(amount) * UNIT_MS[unit]! : undefined;
}

/** In bytes. Units count in 1,024s. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit] = /^(\d+\.?\d*)\s*([kmg]?)(?:i?b)?$/i.exec(text) ?? [];
  return amount === undefined
    ? undefined
    : Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0);
}
