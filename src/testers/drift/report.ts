import { panel, shown, table, type Block, type Page, type Row } from '../../core/sections.js';
import { bounded, counted, grouped, percent, share } from '../../core/words.js';
import { figuresBeyond } from './conclusion.js';
import type { DriftResult } from './drift.js';
import {
  comparable,
  isLevel,
  LEVEL_NAMES,
  LEVELS,
  levelText,
  TURNOVER,
  TURNOVER_NAMES,
  type Figure,
  type Level,
} from './figures.js';
import type { Moved, NewHub } from './moved.js';

const MOST_LISTED = 5;

const titleOf = (name: Figure): string => (isLevel(name) ? LEVELS[name] : TURNOVER[name]).title;
const edgeText = ([a, b]: readonly [string, string]): string => `${a} – ${b}`;

function figuresOf({ estimates: { changes } }: DriftResult): Figure[] {
  return [...TURNOVER_NAMES, ...LEVEL_NAMES].filter((name) => changes[name]);
}

/** With its sign. A share's is in percentage points. */
function differenceText(name: Level, value: number): string {
  const text = name.endsWith('Share')
    ? (100 * Math.abs(value)).toFixed(1)
    : levelText(name, Math.abs(value));
  return Number(text) === 0 ? '0' : `${value < 0 ? '−' : '+'}${text}`;
}

function figureText({ estimates: { changes, before, now } }: DriftResult, name: Figure): string {
  if (!isLevel(name)) return share(changes[name]!);
  const change = bounded(
    changes[name]!,
    (value) => differenceText(name, value),
    name.endsWith('Share') ? ' points' : '',
  );
  return `${levelText(name, before[name]!.value)} → ${levelText(name, now[name]!.value)}, by ${change}`;
}

function movedText({ deleted, size, conductanceBefore, conductanceNow }: Moved): string {
  return deleted
    ? `deleted from a community of ${grouped(size)}`
    : `in its community of ${grouped(size)}, ${percent(conductanceBefore)} of the edge ends led out, and now ${percent(conductanceNow!)} do`;
}

function hubText({ degree, degreeBefore }: NewHub): string {
  return `${counted(degree, 'neighbour')}${degreeBefore === null ? '' : `, up from ${grouped(degreeBefore)}`}`;
}

function exampleRows({ estimates: { examples } }: DriftResult, most: number): Row[] {
  const rows: [string, readonly string[]][] = [
    ['Gone, such as', examples.replacedEdges.map(edgeText)],
    ['Signs, such as', examples.flippedEdges.map(edgeText)],
    ['Deleted, such as', examples.deletedVertices],
    ['New, such as', examples.newVertices],
  ];
  return rows
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => [title, items.slice(0, most).join(', ')]);
}

function levelRows({ estimates: { now } }: DriftResult): Row[] {
  return LEVEL_NAMES.flatMap((name): Row[] =>
    now[name] ? [[titleOf(name), bounded(now[name], (value) => levelText(name, value))]] : [],
  );
}

function baselineRow({ parameters: { baselineTime, saved } }: DriftResult): Row[] {
  if (baselineTime === null) return [];
  return [
    [
      'Baseline',
      `of ${baselineTime.slice(0, 10)} ${baselineTime.slice(11, 16)} UTC${saved ? '; a new one was saved' : ''}`,
    ],
  ];
}

export function beyondIn({ estimates: { changes, before }, parameters }: DriftResult): Figure[] {
  return figuresBeyond(changes, before, parameters.tolerance);
}

export function driftRows(result: DriftResult): Row[] {
  const figures = figuresOf(result);
  if (figures.length === 0) return levelRows(result);
  const { moved, newHubs } = result.estimates;
  const beyond = beyondIn(result);
  const titled = (title: string, lines: readonly string[]): Row[] =>
    lines.slice(0, MOST_LISTED).map((line, at) => [at === 0 ? title : '', line]);
  const changed = result.verdict !== 'accept';
  return [
    ...baselineRow(result),
    ...figures.flatMap((name): Row[] => [
      [
        titleOf(name),
        figureText(result, name) + (beyond.includes(name) ? '  ← beyond the tolerance' : ''),
      ],
      ['', name === 'modularity' ? 'of small sets only, so it is lower than in an audit' : null],
    ]),
    ...titled(
      'Changed most',
      changed ? moved.map((one) => `${one.vertex}: ${movedText(one)}`) : [],
    ),
    ...titled(
      'New hubs',
      newHubs.map((hub) => `${hub.vertex}: ${hubText(hub)}`),
    ),
    ...(changed ? exampleRows(result, MOST_LISTED) : []),
  ];
}

export function driftPage(result: DriftResult): Page {
  const { changes, before, moved, newHubs } = result.estimates;
  const { tolerance } = result.parameters;
  const figures = figuresOf(result);
  const beyond = beyondIn(result);
  const cells = (rows: readonly Row[]): Block =>
    table(
      [],
      rows.map(([title, text]) => [title, text ?? '']),
    );
  if (figures.length === 0)
    return {
      notes: [],
      panels: [
        panel(
          'The baseline',
          'Later runs are compared with these figures.',
          cells(levelRows(result)),
        ),
      ],
    };
  const examples = exampleRows(result, Infinity);
  return {
    notes: baselineRow(result),
    panels: shown(
      panel(
        'What moved',
        `Each dot is a change, and its line the range in which the true one lies. The grey band is the tolerance of ${percent(tolerance)}; a red line is surely outside it.`,
        {
          kind: 'changePlot',
          tolerance,
          changes: figures.map((name) => ({
            name: titleOf(name),
            change: comparable(name, changes[name]!, before),
            beyond: beyond.includes(name),
          })),
        },
      ),
      panel(
        'Before and now',
        'The same sampled edges, vertices and communities were measured both times. Modularity is from small sets, and comes out low.',
        cells(figures.map((name) => [titleOf(name), figureText(result, name)])),
      ),
      moved.length > 0 &&
        panel(
          'Communities that changed most',
          'Around these sampled vertices.',
          table(
            ['Vertex', 'What happened'],
            moved.map((one) => [one.vertex, movedText(one)]),
          ),
        ),
      newHubs.length > 0 &&
        panel(
          'New hubs',
          'Vertices that now have far more neighbours.',
          table(
            [],
            newHubs.map((hub) => [hub.vertex, hubText(hub)]),
          ),
        ),
      examples.length > 0 &&
        panel('Examples', 'Sampled edges and vertices to look up in the source.', cells(examples)),
    ),
  };
}
