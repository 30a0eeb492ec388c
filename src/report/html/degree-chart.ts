import type { Blocks } from '../../core/sections.js';
import { percent } from '../../core/words.js';
import { html, type Markup } from './markup.js';
import { brief, chart, round } from './svg.js';

const MOST_TICKS = 9;

/** Both axes are logarithmic, as hubs are both rare and large. */
export function degreeBars({ bins: degrees }: Blocks['degreeBars']): Markup {
  const least = Math.min(...degrees.map(({ share }) => share).filter((share) => share > 0));
  const decades = Math.max(2, Math.ceil(-Math.log10(least) + 0.2));
  const y = (share: number): number => round(10 - (200 * Math.log10(Math.min(1, share))) / decades);
  const step = 330 / Math.max(6, degrees.length);
  const every = Math.ceil(degrees.length / MOST_TICKS);
  const bars = degrees.map(({ from, to, share }, bin) => {
    const left = round(64 + step * bin);
    const range = from === to ? String(from) : `${from} to ${to}`;
    return html`${share > 0 && html`<rect x="${left + 1}" y="${y(share)}" width="${round(step - 2)}" height="${round(210 - y(share))}" fill="var(--main)"><title>${range}: ${percent(share)}</title></rect>`}
    ${bin % every === 0 && html`<text x="${round(left + step / 2)}" y="226" text-anchor="middle">${brief(from)}${to > from ? '+' : ''}</text>`}`;
  });
  const ticks = Array.from(
    { length: decades + 1 },
    (_, decade) =>
      html`<text x="58" y="${y(10 ** -decade) + 4}" text-anchor="end"
        >${decade === 0 ? 'all' : `1 in ${brief(10 ** decade)}`}</text
      >`,
  );
  return chart(
    'The share of the vertices by their number of neighbours',
    250,
    html`<path d="M63 10v200h332" fill="none" stroke="var(--line)" />${ticks}${bars}
      <text x="229" y="245" text-anchor="middle">neighbours</text>`,
  );
}
