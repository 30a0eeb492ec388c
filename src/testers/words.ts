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
