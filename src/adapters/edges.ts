import { GraphsondeError } from '../core/errors.js';
import { boolean, group, opaque } from '../core/option-types.js';
import { resolveOptions, type OptionsOf } from '../core/options.js';
import { GraphBuilder } from '../oracle/memory/graph-builder.js';
import { SHAPING_OPTIONS } from '../oracle/shaping.js';
import { SIGN_OPTIONS, type SignOptions } from '../oracle/sign-reader.js';
import type { Oracle } from '../oracle/types.js';

export type Name = string | number | bigint;

const EDGES_OPTIONS = {
  /** Adds the vertices that have no edge. */
  vertices: opaque<Iterable<Name>>(),
  /** Reads each edge's third entry as its sign. */
  signs: group<SignOptions>(SIGN_OPTIONS),
  /** Reads it as its weight instead. Parallel edges add up. */
  weight: boolean(),
  exclude: SHAPING_OPTIONS.exclude,
  dropHubs: SHAPING_OPTIONS.dropHubs,
};

export interface EdgesOptions extends OptionsOf<typeof EDGES_OPTIONS> {}

/** An oracle over edges that are already in memory. Direction, loops and repeats are dropped. */
export function fromEdges(
  edges: Iterable<readonly [Name, Name, unknown?]>,
  options: EdgesOptions = {},
): Oracle {
  const { vertices = [], weight, ...rest } = resolveOptions('fromEdges', EDGES_OPTIONS, options);
  const builder = new GraphBuilder({ ...rest, weight: weight ? 'weight' : undefined });
  for (const vertex of vertices) builder.addVertex(nameOf(vertex));
  for (const edge of edges) {
    const [source, target, value] = Array.isArray(edge) ? edge : [];
    builder.addEdge(nameOf(source), nameOf(target), value);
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
