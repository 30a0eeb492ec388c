import { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import { checkKeys } from '../../oracle/validate.js';
import { SignReader, type SignOptions } from '../sign-reader.js';
import { GraphBuilder } from './graph-builder.js';

type Name = string | number | bigint;

export interface EdgesOptions {
  /** Adds the vertices that have no edge. */
  readonly vertices?: Iterable<Name>;
  /** Reads each edge's third entry as its sign. */
  readonly signs?: SignOptions;
}

/** An oracle over edges that are already in memory. Direction, loops and repeats are dropped. */
export function fromEdges(
  edges: Iterable<readonly [Name, Name, unknown?]>,
  options: EdgesOptions = {},
): Oracle {
  checkKeys('fromEdges', options, ['vertices', 'signs']);
  const builder = new GraphBuilder(options.signs && new SignReader(options.signs, []));
  for (const vertex of options.vertices ?? []) builder.addVertex(nameOf(vertex));
  for (const edge of edges) {
    const [source, target, sign] = Array.isArray(edge) ? edge : [];
    builder.addEdge(nameOf(source), nameOf(target), sign);
  }
  return builder.finish({ kind: 'memory' });
}

function nameOf(vertex: unknown): string {
  if (['string', 'number', 'bigint'].includes(typeof vertex)) return String(vertex);
  throw new GraphsondeError(
    'INVALID_GRAPH',
    `fromEdges got ${String(vertex)} as a vertex. Give each edge as [source, target], both strings or numbers.`,
  );
}
