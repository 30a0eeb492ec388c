import { html, type Markup } from './markup.js';

export const WIDTH = 400;

export const round = (value: number): number => Math.round(10 * value) / 10;

export function chart(label: string, height: number, content: Markup): Markup {
  return html`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${label}">
    ${content}
  </svg>`;
}

/** 1,000 as "1k", to fit an axis. */
export function brief(value: number): string {
  if (value >= 1e6) return `${Number((value / 1e6).toPrecision(2))}M`;
  return value >= 1000 ? `${Number((value / 1000).toPrecision(2))}k` : String(value);
}
