import type { Blocks, Tree } from '../../core/sections.js';
import { percent } from '../../core/words.js';
import { html, type Markup } from './markup.js';
import { chart, round } from './svg.js';

const MOST_GAPS = 40;

export function gapPlot({ gaps: all, threshold }: Blocks['gapPlot']): Markup {
  const gaps = all.slice(0, MOST_GAPS);
  const top = 1.25 * Math.max(threshold, ...gaps);
  const y = (gap: number): number => round(250 - (240 * gap) / top);
  const x = (index: number): number => round(44 + (350 * (index + 0.5)) / Math.max(gaps.length, 4));
  const dots = gaps.map(
    (gap, index) =>
      html`<circle
        cx="${x(index)}"
        cy="${y(gap)}"
        r="${gaps.length > 20 ? 3 : 5}"
        fill="var(--${gap < threshold ? 'main' : 'soft'})"
        ><title>${gap}</title></circle
      >`,
  );
  const ticks = [0, threshold / 2, threshold].map(
    (gap) =>
      html`<text x="38" y="${y(gap) + 4}" text-anchor="end">${Number(gap.toPrecision(3))}</text>`,
  );
  return chart(
    `Gaps: ${gaps.join(', ') || 'none below the threshold'}`,
    276,
    html`<rect
        x="44"
        y="${y(threshold)}"
        width="350"
        height="${round(y(threshold / 2) - y(threshold))}"
        fill="var(--wash)"
      />
      <text x="388" y="${y(threshold / 2) - 6}" text-anchor="end">weak splits</text>
      <path d="M44 ${y(threshold)}h350" stroke="var(--soft)" stroke-dasharray="4 4" />
      <text x="388" y="${y(threshold) - 6}" text-anchor="end">no split</text>
      <path d="M44 10v240h350" fill="none" stroke="var(--line)" />${ticks}${dots}
      <text x="219" y="270" text-anchor="middle"
        >${gaps.length > 0 ? 'gaps, smallest first' : 'no gap stands out'}</text
      >`,
  );
}

export function heatMap({ cells }: Blocks['heatMap']): Markup {
  const hottest = Math.max(2, cells.flat().sort((a, b) => b - a)[cells.length >> 1] ?? 0);
  const squares = cells.flatMap((row, y) =>
    row.map(
      (value, x) =>
        html`<rect
          x="${x}"
          y="${y}"
          width="1"
          height="1"
          opacity="${Math.min(1, value / hottest).toFixed(2)}"
        />`,
    ),
  );
  return chart(
    'How often walks from different starts meet',
    276,
    html`<g
      transform="translate(62) scale(${276 / cells.length})"
      fill="var(--main)"
      shape-rendering="crispEdges"
      >${squares}</g
    >`,
  );
}

export function dendrogram({ tree, labels }: Blocks['dendrogram']): Markup {
  const depthOf = (subtree: Tree<number>): number =>
    typeof subtree === 'number' ? 0 : 1 + Math.max(...subtree.map(depthOf));
  const stride = 150 / Math.max(1, depthOf(tree));
  const parts: Markup[] = [];
  let rows = 0;
  const draw = (subtree: Tree<number>, left: number): number => {
    if (typeof subtree === 'number') {
      const y = 14 + 24 * rows++;
      parts.push(
        html`<path d="M${round(left)} ${y}H176" stroke="var(--main)" /><text x="182" y="${y + 4}"
            >${labels[subtree]}</text
          >`,
      );
      return y;
    }
    const ys = subtree.map((child) => draw(child, left + stride));
    const y = (ys[0]! + ys.at(-1)!) / 2;
    parts.push(
      html`<path
        d="M${round(left)} ${y}h${round(stride)}M${round(left + stride)} ${ys[0]}V${ys.at(-1)}"
        fill="none"
        stroke="var(--main)"
      />`,
    );
    return y;
  };
  draw(tree, 2);
  return chart('The tree of the clusters', 24 * rows + 4, html`${parts}`);
}

export function shareBars({ label, bars }: Blocks['shareBars']): Markup {
  const length = (share: number): number => round(270 * share);
  const rows = bars.map(({ name, share: { value, low, high }, shuffled, bad }, row) => {
    return html`<g transform="translate(0 ${44 * row})">
      <text x="0" y="22" font-size="15">${name}</text>
      <rect
        x="52"
        y="2"
        width="${length(value)}"
        height="16"
        fill="var(--${bad ? 'reject' : 'main'})"
      />
      <path d="M${52 + length(low)} 10H${52 + length(high)}" stroke="var(--ink)" />
      <text x="${58 + length(high)}" y="15">${percent(value)}</text>
      <rect x="52" y="20" width="${length(shuffled)}" height="10" fill="var(--line)" />
      <text x="${58 + length(shuffled)}" y="30" font-size="10"
        >${percent(shuffled)} if shuffled</text
      >
    </g>`;
  });
  return chart(label, 44 * bars.length - 6, html`${rows}`);
}
