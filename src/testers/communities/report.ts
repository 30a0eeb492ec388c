import { panel, shown, table, type Panel, type Row } from '../../core/sections.js';
import { bounded, csvCell, grouped, percent } from '../../core/words.js';
import { descriptionCell, descriptionRows } from '../description-report.js';
import type { CommunitiesResult } from './communities.js';
import type { CommunityExample } from './examples.js';

function sizeText({ size, exact }: CommunityExample): string {
  return exact ? grouped(size) : `about ${grouped(Number(size.toPrecision(2)))}`;
}

/** What the typical size is the size of. */
function sizeNote({ estimates }: CommunitiesResult): string {
  return estimates.method === 'local'
    ? '; a full detection may merge such groups into larger ones'
    : '';
}

export function modularityRows({ estimates }: CommunitiesResult): Row[] {
  const { modularity, chanceModularity, method } = estimates;
  const twoPlaces = (value: number): string => value.toFixed(2);
  const low = method === 'leiden' ? '' : '; a sample tends to come out low';
  return [
    ['Modularity', modularity && bounded(modularity, twoPlaces) + low],
    ['By chance', chanceModularity && bounded(chanceModularity, twoPlaces)],
  ];
}

export function communitiesRows(result: CommunitiesResult): Row[] {
  const { typicalSize, count, examples, mesh } = result.estimates;
  if (result.verdict !== 'accept' || mesh) return modularityRows(result);
  return [
    ...modularityRows(result),
    ['Communities', count === null ? null : grouped(count)],
    [
      'Typical size',
      typicalSize && `${bounded(typicalSize, grouped, ' vertices')}${sizeNote(result)}`,
    ],
    ...examples.flatMap((example, at): Row[] => [
      [
        at === 0 ? 'Examples' : '',
        `${sizeText(example)} vertices, with ${percent(example.conductance)} of their edge ends leading out`,
      ],
      ...descriptionRows(example),
    ]),
  ];
}

/** Every vertex with its community. Empty where the run ended before it had them. */
export function assignmentsCsv({ estimates: { assignments } }: CommunitiesResult): string {
  const lines = assignments?.map(({ vertex, community }) => `${csvCell(vertex)},${community}`);
  return lines ? `vertex,community\n${lines.join('\n')}` : '';
}

/** With `listed`, the examples are left to another panel. */
export function communityPanels(
  { verdict, estimates }: CommunitiesResult,
  listed: boolean,
): Panel[] {
  const { modularity, chanceModularity, examples, drawing, mesh, method, found } = estimates;
  const sampled =
    method === 'leiden' ? '' : ' This one is from a sample, which tends to come out low.';
  const againstChance =
    modularity &&
    chanceModularity &&
    panel(
      'Modularity against chance',
      `Modularity says how well edges stay inside communities. A sparse random graph has some too, so only the lead over it counts.${sampled}`,
      { kind: 'modularityBars', found: modularity, chance: chanceModularity },
    );
  if (verdict !== 'accept') return shown(againstChance);
  const drawn = drawing && examples[drawing.example]!;
  const part =
    drawn && drawing.members.length < drawn.size
      ? `The ${drawing.members.length} best-connected of its`
      : 'All of its';
  const points = found.map(({ size, conductance }) => ({
    size,
    conductance,
    highlighted: examples.some((one) => one.size === size && one.conductance === conductance),
  }));
  return shown(
    againstChance,
    !mesh &&
      found.length > 0 &&
      panel(
        'Sizes and conductance',
        `Each dot is a community${method === 'local' ? ' around a random vertex' : ''}. Its conductance is the share of its edge ends that lead out: lower is tighter. The examples are red.`,
        { kind: 'sizePlot', points },
      ),
    drawn &&
      panel(
        mesh ? 'A patch of the mesh' : 'One community',
        `${part} ${sizeText(drawn)} vertices, and the edges among them.`,
        { kind: 'network', ...drawing },
      ),
    !mesh &&
      !listed &&
      examples.length > 0 &&
      panel(
        'Example communities',
        `${method === 'local' ? 'Large and tight ones among those found' : 'The largest'}, with their best-connected members and what sets them apart.`,
        table(
          ['Vertices', 'Leads out', 'Members'],
          examples.map((one) => [sizeText(one), percent(one.conductance), descriptionCell(one)]),
        ),
      ),
  );
}
