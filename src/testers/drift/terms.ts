// What each reading adds to each figure.
import { boundsOf, exactly, weightedMean, type Estimate } from '../../core/statistics.js';
import type { KeptPanel } from './baseline.js';
import { NO_TERM, ratioIn, shareIn, within, type Term } from './differences.js';
import { LEVEL_NAMES, type Level, type Levels } from './figures.js';
import { meanDegreeIn } from './graph-size.js';
import type { EdgeReading, SetReading, VertexReading } from './readings.js';

export const VERTEX_FIGURES = [
  'clustering',
  'isolatedShare',
  'leafShare',
  'smallComponentShare',
] as const;

export function vertexTerms(
  name: (typeof VERTEX_FIGURES)[number],
  readings: readonly (VertexReading | null)[],
): Term[] {
  return readings.map((reading) => {
    if (!reading) return NO_TERM;
    const { degree, clustering, small } = reading;
    const value = {
      clustering,
      isolatedShare: degree === 0,
      leafShare: degree === 1,
      smallComponentShare: small,
    }[name];
    return value === undefined ? NO_TERM : [Number(value), 1];
  });
}

export function triangleTerm(
  { triangles, unbalanced }: Pick<EdgeReading, 'triangles' | 'unbalanced'>,
  weight: number,
): Term {
  return [weight * unbalanced, weight * triangles];
}

export function setTerm({ modularity }: SetReading, weight: number): Term {
  return [weight * modularity, weight];
}

/** The terms of each figure that comes from a sample, as they were when the panel was saved. */
export function keptTerms({
  edges,
  vertices,
  sets,
}: KeptPanel): Record<Exclude<Level, 'meanDegree'>, Term[]> {
  const readings = vertices.map(([, degree, clustering, small]) => ({
    degree,
    clustering,
    small: small === undefined ? undefined : small === 1,
  }));
  return {
    modularity: sets.map((set) => setTerm(set, set.weight)),
    clustering: vertexTerms('clustering', readings),
    isolatedShare: vertexTerms('isolatedShare', readings),
    leafShare: vertexTerms('leafShare', readings),
    smallComponentShare: vertexTerms('smallComponentShare', readings),
    unbalancedShare: edges.map(([, , weight, , , , triangles, unbalanced]) =>
      triangleTerm({ triangles, unbalanced }, weight),
    ),
  };
}

/** Whether a panel holds all that a figure is a mean of. Modularity and clustering always rest on a sample. */
export function isComplete(name: Level, { complete }: KeptPanel): boolean {
  if (name === 'modularity' || name === 'clustering') return false;
  return name === 'unbalancedShare' ? complete.edges : complete.vertices;
}

/** The figures of the graph that a panel was drawn from. */
export function levelsOf(panel: KeptPanel, risk: number): Levels {
  const { size, vertices } = panel;
  const terms = keptTerms(panel);
  const levelOf = (name: Level): Estimate | undefined => {
    if (name === 'meanDegree')
      return size.edges
        ? boundsOf(meanDegreeIn(size.edges, size.vertices), risk)
        : boundsOf(weightedMean(vertices.map(([, degree]) => [degree, 1])), risk);
    const ratio = ratioIn(terms[name]);
    if (!ratio) return undefined;
    if (isComplete(name, panel)) return exactly(ratio.value);
    if (name === 'modularity' || name === 'clustering' || name === 'unbalancedShare')
      return within(boundsOf(ratio, risk), name === 'modularity' ? -1 : 0, 1);
    return shareIn(terms[name], false, risk);
  };
  return Object.fromEntries(
    LEVEL_NAMES.map((name) => [name, levelOf(name)]).filter(([, level]) => level),
  );
}
