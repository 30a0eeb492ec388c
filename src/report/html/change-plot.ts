import type { Blocks } from '../../core/sections.js';
import { percent } from '../../core/words.js';
import { html, type Markup } from './markup.js';
import { chart, round, WIDTH } from './svg.js';

const LEFT = 130;
const ROW = 22;

export function changePlot({ tolerance, changes }: Blocks['changePlot']): Markup {
  const least = Math.min(-1.5 * tolerance, ...changes.map(({ change }) => change.low));
  const most = Math.max(1.5 * tolerance, 0.001, ...changes.map(({ change }) => change.high));
  const x = (value: number): number =>
    round(LEFT + 6 + ((WIDTH - LEFT - 12) * (value - least)) / (most - least));
  const bottom = ROW * changes.length + 4;
  const rows = changes.map(({ name, change: { value, low, high }, beyond }, row) => {
    const y = ROW * row + 14;
    const colour = `var(--${beyond ? 'reject' : 'main'})`;
    return html`<text x="0" y="${y + 4}">${name}</text>
      <path d="M${x(low)} ${y}H${x(high)}" stroke="${colour}" stroke-width="2" />
      <circle cx="${x(value)}" cy="${y}" r="3.5" fill="${colour}" />`;
  });
  const tick = (value: number, anchor: string): Markup =>
    html`<text x="${x(value)}" y="${bottom + 14}" text-anchor="${anchor}"
      >${value < 0 ? '−' : '+'}${percent(Math.abs(value))}</text
    >`;
  return chart(
    'The change in each figure',
    bottom + 20,
    html`<rect
        x="${x(-tolerance)}"
        width="${round(x(tolerance) - x(-tolerance))}"
        height="${bottom}"
        fill="var(--line)"
        opacity=".6"
      />
      <path
        d="M${x(0)} 0V${bottom}"
        stroke="var(--soft)"
      />${rows}${tick(least, 'start')}${tick(most, 'end')}`,
  );
}
