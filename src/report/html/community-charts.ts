import { streamsOf } from '../../core/random.js';
import type { Blocks } from '../../core/sections.js';
import type { Estimate } from '../../core/statistics.js';
import { counted, percent } from '../../core/words.js';
import { EdgeCollector } from '../../oracle/edge-collector.js';
import { layOut } from '../../testers/network-analysis.js';
import { html, type Markup } from './markup.js';
import { brief, chart, round, WIDTH } from './svg.js';

const MOST_LABELS = 8;
const LONGEST_LABEL = 18;

export function modularityBars({ found, chance }: Blocks['modularityBars']): Markup {
  const x = (value: number): number => round(10 + 380 * Math.max(0, value));
  const bar = (
    { value, low, high }: Estimate,
    label: string,
    colour: string,
    top: number,
  ): Markup =>
    html`<g transform="translate(0 ${top})">
      <text x="10" y="12" font-size="14">${label}: ${value.toFixed(2)}</text>
      <rect x="10" y="20" width="380" height="30" fill="var(--wash)" />
      <rect x="10" y="20" width="${x(value) - 10}" height="30" fill="var(--${colour})" />
      <path d="M${x(low)} 35H${x(high)}" stroke="var(--ink)" stroke-width="2" />
    </g>`;
  const ticks = [0, 0.25, 0.5, 0.75, 1].map(
    (value) => html`<text x="${x(value)}" y="156" text-anchor="middle">${value}</text>`,
  );
  return chart(
    `Modularity ${found.value.toFixed(2)}, against ${chance.value.toFixed(2)} by chance`,
    162,
    html`${bar(found, 'This graph', 'main', 8)}${bar(chance, 'A random graph with its degrees', 'line', 84)}${ticks}`,
  );
}

export function sizePlot({ points }: Blocks['sizePlot']): Markup {
  const decades = Math.max(
    1,
    Math.ceil(Math.log10(1.05 * Math.max(...points.map(({ size }) => size)))),
  );
  const top = Math.min(
    1,
    Math.ceil(5 * Math.max(...points.map(({ conductance }) => conductance)) + 0.01) / 5,
  );
  const x = (size: number): number => round(50 + (334 * Math.log10(Math.max(1, size))) / decades);
  const y = (conductance: number): number => round(230 - (220 * conductance) / top);
  const dots = points.map(({ size, conductance, highlighted }) => {
    return html`<circle
      cx="${x(size)}"
      cy="${y(conductance)}"
      r="${highlighted ? 5 : 3.5}"
      fill="var(--${highlighted ? 'reject' : 'main'})"
      opacity="0.65"
      ><title>${counted(size, 'vertex', 'vertices')}, ${percent(conductance)}</title></circle
    >`;
  });
  const sizes = Array.from(
    { length: decades + 1 },
    (_, decade) =>
      html`<text x="${x(10 ** decade)}" y="248" text-anchor="middle">${brief(10 ** decade)}</text>`,
  );
  const leaks = [0, top / 2, top].map(
    (leak) => html`<text x="44" y="${y(leak) + 4}" text-anchor="end">${percent(leak)}</text>`,
  );
  return chart(
    'The size of each community against its conductance',
    272,
    html`<path d="M50 10v220h340" fill="none" stroke="var(--line)" />${sizes}${leaks}${dots}
      <text x="220" y="267" text-anchor="middle">vertices</text>`,
  );
}

export function networkDrawing({ members, links }: Blocks['network']): Markup {
  const height = 300;
  const edges = links.flatMap((earlier, member) =>
    earlier.map((other) => [member, other] as const),
  );
  const collector = new EdgeCollector();
  for (const [a, b] of edges) collector.add(a, b);
  const graph = collector.build(members.length);
  const places = fit(layOut(graph, streamsOf('drawing')()), height);
  const degreeOf = (member: number): number => graph.offsets[member + 1]! - graph.offsets[member]!;
  const most = Math.max(...members.map((_, member) => degreeOf(member)));
  const lines = edges.map(([a, b]) => `M${places[a]!.join(' ')}L${places[b]!.join(' ')}`).join('');
  const dots = places.map(
    ([x, y], member) =>
      html`<circle
        cx="${x}"
        cy="${y}"
        r="${round(2.5 + 3.5 * Math.sqrt(degreeOf(member) / most))}"
        fill="var(--main)"
        ><title>${members[member]}</title></circle
      >`,
  );
  return chart(
    `A drawing of ${counted(members.length, 'member')} of a community`,
    height,
    html`<path
        d="${lines}"
        stroke="var(--soft)"
        opacity="${edges.length > 400 ? 0.2 : 0.45}"
        stroke-width="0.7"
      />${dots}${labelsOf(members, places)}`,
  );
}

type Place = readonly [x: number, y: number];

/** Stretches places over a chart, with a margin for labels. */
function fit(places: readonly Place[], height: number): Place[] {
  const scale = (axis: 0 | 1, margin: number, length: number): ((place: Place) => number) => {
    const values = places.map((place) => place[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (place) =>
      round(margin + ((length - 2 * margin) * (place[axis] - low)) / (high - low || 1));
  };
  const [x, y] = [scale(0, 30, WIDTH), scale(1, 22, height)];
  return places.map((place) => [x(place), y(place)]);
}

/** Names the best-connected members, as far as their labels do not cover each other. */
function labelsOf(members: readonly string[], places: readonly Place[]): Markup[] {
  const taken: { x: number; y: number; half: number }[] = [];
  return members.flatMap((name, member) => {
    const letters = [...name];
    const label =
      letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name;
    const half = 3.6 * label.length + 2;
    const [x, y] = [
      Math.min(Math.max(places[member]![0], half), WIDTH - half),
      places[member]![1] - 8,
    ];
    const covers = taken.some(
      (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 14,
    );
    if (covers || taken.length === MOST_LABELS) return [];
    taken.push({ x, y, half });
    return [
      html`<text class="name" x="${round(x)}" y="${round(y)}" text-anchor="middle">${label}</text>`,
    ];
  });
}
