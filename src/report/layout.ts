import type { Row } from '../core/sections.js';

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
