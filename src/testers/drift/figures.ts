// The figures that are compared, and how they are said.
import type { Estimate } from '../../core/statistics.js';
import { percent } from '../../core/words.js';

/** Those that describe a graph. They have a value before, a value now, and a change. */
export const LEVELS = {
  modularity: { title: 'Modularity', subject: 'modularity' },
  meanDegree: { title: 'Mean degree', subject: 'the mean degree' },
  clustering: { title: 'Clustering', subject: 'clustering' },
  isolatedShare: { title: 'No edges', subject: 'the share of vertices without an edge' },
  leafShare: { title: 'One edge', subject: 'the share of vertices with one edge' },
  smallComponentShare: {
    title: 'In small components',
    subject: 'the share of vertices in small components',
  },
  unbalancedShare: { title: 'Unbalanced triangles', subject: 'the share of unbalanced triangles' },
} as const;

/** Those that say how much was exchanged. They are shares, and 0 on an unchanged graph. */
export const TURNOVER = {
  replacedShare: { title: 'Edges gone', predicate: 'of the edges are gone' },
  addedShare: { title: 'Edges new', predicate: 'of the edges are new' },
  flippedShare: { title: 'Signs changed', predicate: 'of the signs have changed' },
  deletedVertexShare: { title: 'Vertices gone', predicate: 'of the vertices are gone' },
  newVertexShare: { title: 'Vertices new', predicate: 'of the vertices are new' },
} as const;

export type Level = keyof typeof LEVELS;
export type Turnover = keyof typeof TURNOVER;
export type Figure = Level | Turnover;

/** A figure is absent where it does not apply or could not be measured. */
export type Levels = { readonly [Name in Level]?: Estimate };
export type Changes = { readonly [Name in Figure]?: Estimate };

export const LEVEL_NAMES = Object.keys(LEVELS) as Level[];
export const TURNOVER_NAMES = Object.keys(TURNOVER) as Turnover[];

export function isLevel(name: Figure): name is Level {
  return name in LEVELS;
}

export function levelText(name: Figure, value: number): string {
  if (name.endsWith('Share')) return percent(value);
  return value.toFixed(name === 'meanDegree' ? 2 : 3);
}

/** A change in the units of the tolerance: the mean degree's is a share of what it was. */
export function comparable(name: Figure, change: Estimate, before: Levels): Estimate {
  const unit = name === 'meanDegree' ? (before.meanDegree?.value ?? 1) : 1;
  return { value: change.value / unit, low: change.low / unit, high: change.high / unit };
}
