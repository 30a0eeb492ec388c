import type { Estimate } from '../../core/statistics.js';
import { html, type Markup } from './markup.js';
import { brief, chart, round, WIDTH } from './svg.js';

export interface TimePoint {
  /** In milliseconds. */
  readonly time: number;
  readonly estimate: Estimate;
  /** Drawn in the colour of a reject. */
  readonly marked: boolean;
}

const [LEFT, RIGHT, TOP, BOTTOM] = [84, WIDTH - 8, 10, 120];
/** The axis spans this share of its values or more, so that its labels differ and a tiny move looks tiny. */
const LEAST_SPAN = 0.1;

/** An estimate over time, with its interval as a band and `limits` as dashed lines. The points are in order. */
export function timePlot(
  label: string,
  points: readonly TimePoint[],
  limits: readonly number[],
): Markup {
  const [start, end] = [points[0]!.time, points.at(-1)!.time];
  const low = Math.min(...points.map(({ estimate }) => estimate.low), ...limits);
  const high = Math.max(...points.map(({ estimate }) => estimate.high), ...limits);
  const margin = high > low ? Math.max(0, LEAST_SPAN * Math.abs(high) - (high - low)) / 2 : 0;
  const [least, most] = [low - margin, high + margin];
  const x = (time: number): number =>
    round(end > start ? LEFT + ((RIGHT - LEFT) * (time - start)) / (end - start) : RIGHT);
  const y = (value: number): number =>
    round(
      most > least
        ? BOTTOM - ((BOTTOM - TOP) * (value - least)) / (most - least)
        : (TOP + BOTTOM) / 2,
    );
  const line = (bound: keyof Estimate): string[] =>
    points.map(({ time, estimate }) => `${x(time)},${y(estimate[bound])}`);
  const dots = points
    .filter(({ marked }, at) => marked || at === points.length - 1)
    .map(
      ({ time, estimate, marked }) =>
        html`<circle
          cx="${x(time)}"
          cy="${y(estimate.value)}"
          r="4"
          fill="var(--${marked ? 'reject' : 'main'})"
        />`,
    );
  const clock = (time: number): string =>
    new Date(time)
      .toISOString()
      .slice(...(end - start > 86_400_000 ? [5, 16] : [11, 19]))
      .replace('T', ' ');
  return chart(
    label,
    BOTTOM + 28,
    html`<g font-size="17">
      <polygon
        points="${[...line('high'), ...line('low').reverse()].join(' ')}"
        fill="var(--main)"
        stroke="var(--main)"
        opacity=".2"
      />
      <polyline
        points="${line('value').join(' ')}"
        fill="none"
        stroke="var(--main)"
        stroke-width="2"
      />
      ${limits.map((limit) => html`<path d="M${LEFT} ${y(limit)}H${RIGHT}" stroke="var(--reject)" stroke-dasharray="5 4" />`)}
      ${dots}
      ${[...new Set([least, most])].map((value) => html`<text x="${LEFT - 6}" y="${y(value) + 6}" text-anchor="end">${Math.abs(value) >= 1e4 ? brief(value) : Number(value.toPrecision(Math.abs(value) < 0.1 ? 2 : 3))}</text>`)}
      ${end > start && html`<text x="${LEFT}" y="${BOTTOM + 24}">${clock(start)}</text>`}
      <text x="${RIGHT}" y="${BOTTOM + 24}" text-anchor="end">${clock(end)}</text>
    </g>`,
  );
}
