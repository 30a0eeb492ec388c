import type { ClustersEstimates } from '../testers/clusters/clusters.js';
import type { HierarchyResult } from '../testers/hierarchy/hierarchy.js';
import type { Tree } from '../testers/hierarchy/tree.js';
import type { RepairResult } from '../testers/membership/repair.js';
import type { WhichResult } from '../testers/membership/which.js';
import type { TriangleLevel, TrianglesResult } from '../testers/triangles/triangles.js';
import { counted, grouped } from '../testers/words.js';
import { descriptionRows } from './communities.js';
import { csvCell } from './csv.js';
import { abridged, share, type Row } from './layout.js';

function gapsText({ gaps }: Pick<ClustersEstimates, 'gaps'>): string {
  return abridged(
    gaps.map((gap) => gap.toFixed(3)),
    ' ',
  );
}

export function clustersRows({
  estimates,
  parameters,
}: {
  estimates: ClustersEstimates;
  parameters: { gap: number };
}): Row[] {
  const { clusters, gaps, outlierShare, isolatedShare } = estimates;
  const meaning = `each one below ${parameters.gap} is a place where the graph splits`;
  const measured = outlierShare.high - outlierShare.low < 1;
  return [
    ['Clusters', clusters === null ? null : String(clusters)],
    ['Gaps', gaps.length === 0 ? null : `${gapsText(estimates)} (${meaning})`],
    ['Outliers', measured ? share(outlierShare) : null],
    ['No edges', isolatedShare.value > 0 ? share(isolatedShare) : null],
  ];
}

export function trianglesRows({ estimates }: TrianglesResult): Row[] {
  const describe = (level: TriangleLevel): string =>
    [
      level.verdict,
      level.clusters && counted(level.clusters, 'cluster'),
      level.gaps.length && `gaps ${gapsText(level)}`,
    ]
      .filter(Boolean)
      .join(', ');
  return [
    ['Vertex level', describe(estimates.vertexLevel)],
    ['Edge level', describe(estimates.edgeLevel)],
    ['In no triangle', share(estimates.triangleFreeShare)],
  ];
}

export function whichRows({ estimates }: WhichResult): Row[] {
  return estimates.assignments.map(({ vertex, cluster }) => [
    vertex,
    cluster === null ? 'outlier' : `cluster ${cluster}`,
  ]);
}

export function repairRows({ estimates: { neighborhoods, addedEdges } }: RepairResult): Row[] {
  const rows = neighborhoods.map(({ vertex, neighbors, added }): Row => [
    vertex,
    `${counted(neighbors.length, 'neighbour')}, ${added.length === 0 ? 'none added' : `added: ${added.join(' ')}`}`,
  ]);
  return [
    ...rows,
    [
      'Added edges',
      addedEdges && `between ${grouped(addedEdges.low)} and ${grouped(addedEdges.high)} in all`,
    ],
  ];
}

/** The tree of the clusters, with what is known of each below it. */
export function treeRows({ estimates }: HierarchyResult): Row[] {
  const { tree, names, sizes, links, descriptions } = estimates;
  if (tree === null) return [];
  const leafText = (cluster: number): string => {
    const partners = [...names.keys()]
      .filter((other) => other !== cluster && links[cluster]![other]! > 0)
      .sort((a, b) => links[cluster]![b]! - links[cluster]![a]!);
    const strongest = partners
      .slice(0, 3)
      .map((other) => `${names[other]} (${grouped(links[cluster]![other]!)})`);
    return `${names[cluster]}: ${counted(sizes[cluster]!, 'vertex', 'vertices')}${strongest.length > 0 ? `, most edges to ${strongest.join(', ')}` : ''}`;
  };
  const detailsOf = (cluster: number): string[] =>
    descriptions[cluster]
      ? descriptionRows(descriptions[cluster]).flatMap(([, text]) =>
          text === null ? [] : `  ${text}`,
        )
      : [];
  const draw = (subtree: Tree<number>): string[] =>
    typeof subtree === 'number'
      ? [`─ ${leafText(subtree)}`, ...detailsOf(subtree)]
      : subtree.flatMap((child, side) =>
          draw(child).map(
            (line, at) => (side === 0 ? (at === 0 ? '─┬' : ' │') : at === 0 ? ' └' : '  ') + line,
          ),
        );
  return draw(tree).map((line, at): Row => [at === 0 ? 'Tree' : '', line]);
}

export function hierarchyRows(result: HierarchyResult): Row[] {
  const { newick, dasguptaCost: cost, degreeClassCost, outliers } = result.estimates;
  if (!cost) return [];
  const bounds =
    cost.low === cost.high
      ? ''
      : ` (between ${cost.low.toExponential(2)} and ${cost.high.toExponential(2)})`;
  return [
    ...treeRows(result),
    ['Newick', newick],
    ['Outliers', outliers > 0 ? grouped(outliers) : null],
    ['Dasgupta cost', cost.value.toExponential(2) + bounds],
    ['By degree classes', degreeClassCost?.toExponential(2) ?? null],
  ];
}

/** The added edges, each once. */
export function addedEdgesCsv({ estimates }: RepairResult): string {
  const lines = estimates.neighborhoods.flatMap(({ vertex, added }) =>
    added.map((other) => [vertex, other].sort().map(csvCell).join(',')),
  );
  return ['source,target', ...new Set(lines)].join('\n');
}
