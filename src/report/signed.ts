import type { Witness } from '../testers/result.js';
import type { BalanceResult } from '../testers/signed/balance.js';
import type { FactionsResult } from '../testers/signed/factions.js';
import { counted, grouped, percent } from '../testers/words.js';
import { abridged, share, type Row } from './layout.js';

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
  return [
    [label, bad ? `${share(bad)} ${total}` : 'no triangle was seen'],
    [
      'If shuffled',
      shuffledShare &&
        `${percent(shuffledShare.value)}, as ${percent(negativeShare!.value)} of the signs are negative`,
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

export function witnessText(witness: Witness): string {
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
