import { panel, shown, type Block, type Panel, type Row } from '../../core/sections.js';
import { abridged, counted, grouped, percent, share } from '../../core/words.js';
import type { Witness } from '../result.js';
import type { BalanceResult } from './balance.js';
import { shuffledShare } from './census.js';
import type { SignedEstimates } from './check.js';
import type { FactionsResult } from './factions.js';

export function signedRows(result: BalanceResult | FactionsResult): Row[] {
  const { triangleTypes, triangles, shuffledShare, negativeShare, distance, frustration, camps } =
    result.estimates;
  const [label, bad, badCount] =
    result.check === 'balance'
      ? ([
          'Unbalanced',
          result.estimates.unbalancedShare,
          result.estimates.unbalancedTriangles,
        ] as const)
      : ([
          'Bad triangles',
          result.estimates.badTriangleShare,
          result.estimates.badTriangles,
        ] as const);
  const total =
    triangles === null
      ? 'of the triangles'
      : `(${grouped(badCount!)} of ${counted(triangles, 'triangle')})`;
  const types = Object.entries(triangleTypes ?? {}).map(([type, estimate]): Row => [
    `  ${type}`,
    share(estimate),
  ]);
  const bounds =
    frustration && frustration.low < frustration.high
      ? `between ${grouped(frustration.low)} and `
      : '';
  const { fourCycles } = result.estimates;
  const shuffled = fourCycles?.shuffledShare ?? shuffledShare;
  return [
    [
      label,
      fourCycles
        ? fourCyclesText(fourCycles)
        : bad
          ? `${share(bad)} ${total}`
          : 'no triangle was seen',
    ],
    [
      'If shuffled',
      shuffled &&
        `${percent(shuffled.value)}, as ${percent(negativeShare!.value)} of the signs are negative`,
    ],
    ...types,
    [
      'Distance',
      distance &&
        `between ${percent(distance.low)} and ${percent(distance.high)} of the pairs would have to change sign`,
    ],
    [
      'Frustration',
      frustration && `${bounds}${counted(frustration.high, 'edge')} would have to change sign`,
    ],
    [
      'Camps',
      camps &&
        `${abridged(
          camps.map(({ length }) => grouped(length)),
          ', ',
        )} members (--json lists them)`,
    ],
    ['Witness', result.witness && witnessText(result.witness)],
  ];
}

function fourCyclesText({
  unbalancedShare,
  count,
  unbalanced,
}: NonNullable<SignedEstimates['fourCycles']>): string {
  const total =
    count === null
      ? 'of the four-cycles'
      : `(${grouped(unbalanced!)} of ${counted(count, 'four-cycle')})`;
  return `${share(unbalancedShare)} ${total}, which stand in for triangles`;
}

function witnessText(witness: Witness): string {
  const link = (sign: number): string => (sign > 0 ? '(+)' : '(-)');
  if ('edges' in witness) {
    return abridged(
      witness.edges.map(({ source, target, sign }) => `${source} ${link(sign)} ${target}`),
      ', ',
    );
  }
  const steps = witness.cycle.map((vertex, index) => `${vertex} ${link(witness.signs[index]!)}`);
  return `${abridged(steps, ' ')} ${witness.cycle[0]}`;
}

export function signPanels(balance?: BalanceResult, factions?: FactionsResult): Panel[] {
  const { triangleTypes, negativeShare } = balance?.estimates ?? {};
  const bars = Object.entries(triangleTypes ?? {}).map(([type, share], negatives) => ({
    name: type.replaceAll('-', '−'),
    share,
    shuffled: shuffledShare([negatives], negativeShare!).value,
    bad: negatives % 2 === 1,
  }));
  const witnesses = [balance, factions].flatMap((result): Block[] =>
    result?.witness
      ? [{ kind: 'code', label: result.check, text: witnessText(result.witness) }]
      : [],
  );
  return shown(
    triangleTypes &&
      panel(
        'Triangles by their signs',
        'Those with one or three hostile ties are unbalanced. Grey is what chance would give.',
        { kind: 'shareBars', label: 'Triangle types beside what shuffled signs would give', bars },
      ),
    witnesses.length > 0 &&
      panel(
        'Witnesses',
        'No division into camps can satisfy these edges. Look them up to check.',
        ...witnesses,
      ),
  );
}
