import { pairKey } from './files.js';

/**
 * The edges that the options choose from a property graph, with their weights, worked out in the plainest
 * way. `nodePasses` and `edgePasses` stand for the conditions.
 */
export function expectedEdges(
  { nodes, edges },
  options,
  nodePasses = () => true,
  edgePasses = () => true,
) {
  const {
    label = [],
    types = [],
    exclude = [],
    excludeLabels = [],
    excludeTypes = [],
    dropHubs = Infinity,
    through,
    throughCap = 1000,
    weight,
  } = options;
  const has = (node, labels) => labels.some((one) => node.labels.includes(one));
  const allowed = nodes.filter((node) => !exclude.includes(node.name) && !has(node, excludeLabels));
  const namesOf = (some) => new Set(some.map(({ name }) => name));
  const middles = namesOf(allowed.filter((node) => has(node, [through])));
  const own = namesOf(
    allowed.filter(
      (node) =>
        !has(node, [through]) && (label.length === 0 || has(node, label)) && nodePasses(node),
    ),
  );
  const far = through ? middles : own;
  const lists = new Map(nodes.map(({ name }) => [name, new Map()]));
  for (const edge of edges) {
    const { source, target, type } = edge;
    const joins = (own.has(source) && far.has(target)) || (own.has(target) && far.has(source));
    const typed = (types.length === 0 || types.includes(type)) && !excludeTypes.includes(type);
    if (source === target || !joins || !typed || !edgePasses(edge) || (weight && !edge[weight]))
      continue;
    const total = weight ? (lists.get(source).get(target) ?? 0) + edge[weight] : 1;
    lists.get(source).set(target, total);
    lists.get(target).set(source, total);
  }
  const kept = (names) => [...names].filter((name) => lists.get(name).size <= dropHubs);
  const found = {};
  if (!through) {
    for (const a of kept(own))
      for (const b of kept(lists.get(a).keys())) found[pairKey(a, b)] = lists.get(a).get(b);
    return found;
  }
  for (const middle of kept(middles).filter((name) => lists.get(name).size <= throughCap)) {
    const members = kept(lists.get(middle).keys());
    for (const a of members)
      for (const b of members.filter((other) => a < other))
        found[pairKey(a, b)] = (found[pairKey(a, b)] ?? 0) + 1;
  }
  return found;
}
