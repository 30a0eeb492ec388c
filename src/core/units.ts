const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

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
