import { panel, shown, table, type Panel, type Row } from '../../core/sections.js';
import { bounded, grouped, share } from '../../core/words.js';
import type { ProfileResult } from './profile.js';

const HUBS_SHOWN = 5;
/** The largest vertices are only worth naming from this multiple of the mean degree. */
const HUB_FACTOR = 2;

function hasHubs({ estimates: { hubs, meanDegree } }: ProfileResult): boolean {
  return (hubs[0]?.degree ?? 0) > HUB_FACTOR * (meanDegree?.value ?? 0);
}

/** The figures that `profile` gives as single estimates. */
function vitalRows({ estimates }: ProfileResult): Row[] {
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
function hubsCaveat({ estimates: { hubs, hubsSureFrom } }: ProfileResult): string | null {
  const last = hubs.at(-1);
  if (!last || hubsSureFrom === null || last.degree >= hubsSureFrom) return null;
  return `the largest that were seen; a sample can miss any below ${grouped(hubsSureFrom)} neighbours`;
}

function degreeOf({ degree, truncated }: ProfileResult['estimates']['hubs'][number]): string {
  return `${grouped(degree)}${truncated ? ' or more' : ''}`;
}

function hubRows(result: ProfileResult): Row[] {
  if (!hasHubs(result)) return [['Hubs', result.verdict === 'accept' ? 'none stands out' : null]];
  const hubs = result.estimates.hubs
    .slice(0, HUBS_SHOWN)
    .map((hub) => `${hub.vertex} (${degreeOf(hub)})`);
  const caveat = hubsCaveat(result);
  return [
    ['Hubs', hubs.join(', ')],
    ['', caveat && `  ${caveat}`],
  ];
}

export function profileRows(result: ProfileResult): Row[] {
  return [...vitalRows(result), ...hubRows(result)];
}

export function profilePanels(result: ProfileResult): Panel[] {
  const { degrees, hubs } = result.estimates;
  const caveat = hubsCaveat(result);
  if (result.verdict !== 'accept') return [];
  return shown(
    panel(
      'Degrees and vital signs',
      "A long tail to the right means hubs. Clustering is the mean share of a vertex's neighbours that know each other.",
      { kind: 'degreeBars', bins: degrees },
      table(
        [],
        vitalRows(result).map(([label, value]) => [label, value ?? '']),
      ),
    ),
    hasHubs(result) &&
      panel(
        'Hubs',
        caveat ? `These are ${caveat}.` : 'The vertices with the most neighbours.',
        table(
          ['Neighbours', 'Vertex'],
          hubs.map((hub) => [degreeOf(hub), hub.vertex]),
        ),
      ),
  );
}
