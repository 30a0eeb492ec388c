import type { ProfileResult } from '../testers/profile/profile.js';
import { grouped } from '../testers/words.js';
import { bounded, share, type Row } from './layout.js';

const HUBS_SHOWN = 5;
/** The largest vertices are only worth naming from this multiple of the mean degree. */
const HUB_FACTOR = 2;

export function hasHubs({ estimates: { hubs, meanDegree } }: ProfileResult): boolean {
  return (hubs[0]?.degree ?? 0) > HUB_FACTOR * (meanDegree?.value ?? 0);
}

/** The figures that `profile` gives as single estimates. */
export function vitalRows({ estimates }: ProfileResult): Row[] {
  const { meanDegree, isolatedShare, leafShare, clustering, smallComponentShare } = estimates;
  return [
    ['Mean degree', meanDegree && bounded(meanDegree, (value) => value.toFixed(1))],
    ['No edges', isolatedShare && share(isolatedShare)],
    ['One edge', leafShare && share(leafShare)],
    ['Clustering', clustering && bounded(clustering, (value) => value.toFixed(2))],
    ['In small components', smallComponentShare && share(smallComponentShare)],
  ];
}

/** Where a sample may have missed hubs larger than some that it lists, a sentence that says so. */
export function hubsCaveat({ estimates: { hubs, hubsSureFrom } }: ProfileResult): string | null {
  const last = hubs.at(-1);
  if (!last || hubsSureFrom === null || last.degree >= hubsSureFrom) return null;
  return `the largest that were seen; a sample can miss any below ${grouped(hubsSureFrom)} neighbours`;
}

export function hubRows(result: ProfileResult): Row[] {
  if (!hasHubs(result)) return [['Hubs', result.verdict === 'accept' ? 'none stands out' : null]];
  const hubs = result.estimates.hubs
    .slice(0, HUBS_SHOWN)
    .map(({ vertex, degree }) => `${vertex} (${grouped(degree)})`);
  const caveat = hubsCaveat(result);
  return [
    ['Hubs', hubs.join(', ')],
    ['', caveat && `  ${caveat}`],
  ];
}
