import type { AroundResult } from '../testers/around/around.js';
import type { CommunitiesResult, CommunityExample } from '../testers/communities/communities.js';
import type { Description, Trait } from '../testers/describe.js';
import { counted, grouped, percent } from '../testers/words.js';
import { csvCell } from './csv.js';
import { abridged, bounded, type Row } from './layout.js';

/** Text has room for fewer members than a result holds. */
const MEMBERS_SHOWN = 5;

export function traitText({ property, value, share, overallShare }: Trait): string {
  return `${property} ${value}: ${percent(share)}, against ${percent(overallShare)} overall`;
}

export function descriptionRows({ members, traits }: Description): Row[] {
  const names = members.slice(0, MEMBERS_SHOWN).join(', ');
  return [
    ['', names ? `  around ${names}` : null],
    ...traits.map((trait): Row => ['', `  ${traitText(trait)}`]),
  ];
}

export function sizeText({ size, exact }: CommunityExample): string {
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

export function aroundRows({ estimates: { communities } }: AroundResult): Row[] {
  const [only] = communities;
  if (only && communities.length === 1) return [['Members', abridged(only.members, ', ')]];
  return communities.flatMap(({ vertex, members, conductance, distinct }): Row[] => [
    [
      vertex,
      `${distinct ? '' : 'no distinct community; '}${counted(members.length, 'vertex', 'vertices')}, with ${percent(conductance)} of their edge ends leading out`,
    ],
    ['', `  ${abridged(members, ', ')}`],
  ]);
}

/** Every vertex with its community. Empty where the run ended before it had them. */
export function assignmentsCsv({ estimates: { assignments } }: CommunitiesResult): string {
  const lines = assignments?.map(({ vertex, community }) => `${csvCell(vertex)},${community}`);
  return lines ? `vertex,community\n${lines.join('\n')}` : '';
}
