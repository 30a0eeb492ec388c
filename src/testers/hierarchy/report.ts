import { panel, table, type Panel, type Row, type Tree } from '../../core/sections.js';
import { counted, grouped } from '../../core/words.js';
import { descriptionCell, descriptionRows } from '../description-report.js';
import type { HierarchyResult } from './hierarchy.js';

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

export function treePanels({ verdict, estimates }: HierarchyResult): Panel[] {
  if (verdict !== 'accept') return [];
  const { tree, names, sizes, descriptions } = estimates;
  const labels = names.map((name, at) => `${name}: ${counted(sizes[at]!, 'vertex', 'vertices')}`);
  return [
    panel('How the clusters hang together', 'Clusters that share the most edges join first.', {
      kind: 'dendrogram',
      tree,
      labels,
    }),
    panel(
      'The clusters',
      'Their best-connected members, and what sets them apart.',
      table(
        ['Cluster', 'Members'],
        descriptions.map((one, at) => [names[at]!, descriptionCell(one)]),
      ),
    ),
  ];
}
