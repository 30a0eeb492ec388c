// JSON with a list of nodes and one of edges: graphology's, networkx's, D3's, Cytoscape's and their kin.
import { fieldsOf, isObject, type Fields } from '../../../io/json.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { FileOptions } from '../options.js';
import { AttributedEdges } from './attributed-edges.js';
import { damaged, type Details } from './format.js';
import { nameIn, raise } from './json-text.js';

export interface NodeLink {
  readonly nodes: readonly Fields[];
  readonly links: readonly Fields[];
}

export function nodeLinkIn(data: Fields): NodeLink | undefined {
  const { nodes = [], adjacency, elements, graph } = data;
  if (elements !== undefined) return fromCytoscape(elements);
  if (!Array.isArray(nodes)) return undefined;
  const links = Array.isArray(adjacency)
    ? linksOf(nodes, adjacency, data.directed === true)
    : (data.edges ?? data.links);
  if (!Array.isArray(links)) return isObject(graph) ? nodeLinkIn(graph) : undefined;
  return {
    nodes: nodes.map((node: unknown) => (isObject(node) ? node : { id: node })),
    links: links.map((link: unknown) =>
      Array.isArray(link)
        ? {
            source: link[0],
            target: link[1],
            ...(isObject(link[2]) ? link[2] : link.length > 2 && { weight: link[2] }),
          }
        : fieldsOf(link),
    ),
  };
}

function fromCytoscape(elements: unknown): NodeLink {
  const listed = (value: unknown): Fields[] =>
    Array.isArray(value) ? value.map((element) => fieldsOf(fieldsOf(element).data)) : [];
  const isEdge = (data: Fields): boolean => 'source' in data || 'target' in data;
  return Array.isArray(elements)
    ? {
        nodes: listed(elements).filter((data) => !isEdge(data)),
        links: listed(elements).filter(isEdge),
      }
    : { nodes: listed(fieldsOf(elements).nodes), links: listed(fieldsOf(elements).edges) };
}

/** networkx's adjacency_data, which has an undirected edge at both of its ends. */
function linksOf(
  nodes: readonly unknown[],
  adjacency: readonly unknown[],
  directed: boolean,
): Fields[] {
  return adjacency.flatMap((list, at) => {
    const source = fieldsOf(nodes[at]).id;
    const links = [list]
      .flat()
      .map(fieldsOf)
      .map(({ id, ...rest }) => ({ ...rest, source, target: id }));
    return links.filter(({ target }) => directed || !(String(target) < String(source)));
  });
}

export function readNodeLink(
  { nodes, links }: NodeLink,
  builder: GraphBuilder,
  options: FileOptions,
): Details {
  const [sourceName, targetName] = [options.sourceColumn, options.targetColumn].map(
    (chosen, side) =>
      String(
        chosen ??
          (links[0] && !('source' in links[0]) && 'from' in links[0]
            ? ['from', 'to']
            : ['source', 'target'])[side],
      ),
  ) as [string, string];
  // D3's simulation puts the nodes themselves in the place of their ids.
  const endOf = (end: unknown): unknown =>
    isObject(end) && !Array.isArray(end) ? (end.id ?? end.index) : end;
  const ends = links.flatMap((link) => [endOf(link[sourceName]), endOf(link[targetName])]);
  // Where nodes have an `id`, `key` is just an attribute. Some D3 files link by `name`.
  const idName = ['id', 'key', 'name'].find((name) =>
    nodes.every((node) => vertexName(node[name]) !== undefined),
  );
  const ids = nodes.map((node) => idName && vertexName(node[idName]));
  const known = new Set(ids);
  const inRange = ends.every(
    (end) => Number.isInteger(end) && Number(end) >= 0 && Number(end) < nodes.length,
  );
  const byPosition = inRange && (idName === 'name' || ends.some((end) => !known.has(String(end))));
  if (!idName && !byPosition)
    throw damaged(
      'JSON',
      `has no node id at position ${nodes.findIndex(({ id, key }) => vertexName(id ?? key) === undefined)} of its list`,
    );
  const names =
    byPosition && (!idName || known.size < nodes.length)
      ? nodes.map((_, at) => String(at))
      : (ids as string[]);
  const attributesOf = (fields: Fields, ...taken: (string | undefined)[]): Fields =>
    isObject(fields.attributes)
      ? fields.attributes
      : Object.fromEntries(Object.entries(fields).filter(([name]) => !taken.includes(name)));
  nodes.forEach((node, at) => builder.addVertex(names[at]!, attributesOf(node, idName)));
  const edges = new AttributedEdges(builder, options);
  const named = (at: number): string =>
    (byPosition ? names[Number(ends[at])] : vertexName(ends[at])) ??
    raise(
      damaged(
        'JSON',
        `has an edge without a ${at % 2 ? 'target' : 'source'} at position ${at >> 1} of its list`,
      ),
    );
  links.forEach((link, at) =>
    edges.add(named(2 * at), named(2 * at + 1), attributesOf(link, sourceName, targetName)),
  );
  return edges.finish();
}

/** networkx writes a tuple, such as a grid's (0, 1), as a list. */
function vertexName(value: unknown): string | undefined {
  return Array.isArray(value) ? `(${value.join(', ')})` : nameIn(value);
}
