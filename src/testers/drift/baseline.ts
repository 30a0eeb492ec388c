import { GraphsondeError, laterFormat } from '../../core/errors.js';
import { leavesOf } from '../../core/options.js';
import { hashText } from '../../core/random.js';
import { SHAPING_OPTIONS } from '../../oracle/shaping.js';
import { SIGN_OPTIONS } from '../../oracle/sign-reader.js';
import type { SourceDescription } from '../../oracle/types.js';
import type { GraphSize } from './graph-size.js';
import type { SetReading } from './readings.js';

const FORMAT = 'graphsonde-baseline';
const VERSION = 1;

/** A graph's baseline as plain JSON data. Its fields other than `format` and `version` are private. */
export interface Baseline {
  readonly format: typeof FORMAT;
  readonly version: number;
}

/** `sign` is 0 for an edge without one. */
export type KeptEdge = readonly [
  source: string,
  target: string,
  weight: number,
  sourceDegree: number,
  targetDegree: number,
  sign: number,
  triangles: number,
  unbalanced: number,
];

/** `small` is 1 in a small component and 0 outside one, for the vertices whose components were explored. */
export type KeptVertex = readonly [
  name: string,
  degree: number,
  clustering: number,
  small?: number,
];

/** The community around an edge end. */
export interface KeptSet extends SetReading {
  readonly seed: string;
  readonly weight: number;
  readonly members: readonly string[];
}

/** The sample that is measured again at each comparison, by the user's names. */
export interface KeptPanel {
  readonly savedAt: string;
  readonly seed: string;
  readonly source: Pick<SourceDescription, 'kind' | 'choices' | 'temporaryNames'>;
  /** `volume` is the sum of all degrees, or with weights of all strengths. */
  readonly size: GraphSize & { readonly volume: number };
  /** The largest component that counts as small. */
  readonly smallComponent: number;
  /** Whether it holds every edge, and every vertex. */
  readonly complete: { readonly edges: boolean; readonly vertices: boolean };
  readonly edges: readonly KeptEdge[];
  readonly vertices: readonly KeptVertex[];
  readonly sets: readonly KeptSet[];
  readonly hubs: readonly (readonly [name: string, degree: number])[];
}

interface Version1 extends Baseline {
  readonly checksum: string;
  readonly panel: KeptPanel;
  /** The file that it was read from, for errors. It is not stored. */
  readonly path?: string;
}

export function baselineOf(panel: KeptPanel): Baseline {
  const baseline: Version1 = {
    format: FORMAT,
    version: VERSION,
    checksum: checksumOf(panel),
    panel,
  };
  return baseline;
}

/** Reads the text of a file, and checks it. */
export function parseBaseline(text: string, path: string): Baseline {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    parsed = {};
  }
  const baseline = { ...(parsed as Version1), path };
  panelIn(baseline);
  return baseline;
}

/** Only a baseline of this format or an earlier one may be replaced, be it damaged. */
export function checkReplaceable(text: string | undefined, path: string): void {
  if (!text?.trim()) return;
  const start = text.slice(0, 200);
  if (!start.includes(FORMAT))
    throw new GraphsondeError(
      'STATE_DAMAGED',
      `${path} is not a baseline, and was left as it is. Name another file to save into.`,
    );
  const version = Number(/"version":\s*(\d+)/.exec(start)?.[1]);
  if (version > VERSION) throw laterFormat(`The baseline ${path}`, version, VERSION);
}

export function panelIn(baseline: Baseline): KeptPanel {
  const { format, version, checksum, panel } = baseline as Partial<Version1>;
  if (format === FORMAT && Number(version) > VERSION)
    throw laterFormat(titleOf(baseline), version!, VERSION);
  if (format === FORMAT && version === VERSION && panel && checksum === checksumOf(panel))
    return panel;
  throw new GraphsondeError(
    'STATE_DAMAGED',
    `${titleOf(baseline)} is damaged, or was not written by drift --save. It was left as it is. Restore it or save a new one; to compare with a graph file, use --against.`,
  );
}

/** A graph that was chosen in another way would differ without having changed. */
export function checkSameChoices(
  baseline: Baseline,
  now: KeptPanel['source'],
  signed: boolean,
): void {
  const { source: then, edges } = panelIn(baseline);
  const [before, after] = [then.choices ?? {}, now.choices ?? {}];
  // Labels and the like only mean something within one kind of source.
  const common = leavesOf({ ...SHAPING_OPTIONS, ...SIGN_OPTIONS }).map(
    ({ option }) => option.chooses,
  );
  const shown = (value: string | undefined): string =>
    value === undefined ? 'not set' : JSON.stringify(value);
  const differences = Object.keys({ ...before, ...after })
    .filter(
      (name) => before[name] !== after[name] && (then.kind === now.kind || common.includes(name)),
    )
    .map((name) => `--${name} was ${shown(before[name])} and is now ${shown(after[name])}`);
  if (then.kind !== now.kind && (then.temporaryNames || now.temporaryNames))
    differences.push(
      `it is of a ${then.kind} source, and without --id-property the names of the two do not match`,
    );
  if (!signed && hasSignedEdges(edges))
    differences.push(
      'it has signs, and the graph is now read without them or has no negative one left',
    );
  if (differences.length === 0) return;
  throw new GraphsondeError(
    'STATE_MISMATCH',
    `${titleOf(baseline)} was made with other settings: ${differences.join('; ')}. It was left as it is. Use the same settings, or save a new one.`,
  );
}

function hasSignedEdges(edges: readonly KeptEdge[]): boolean {
  return edges.some(([, , , , , sign]) => sign !== 0);
}

function titleOf(baseline: Baseline): string {
  const { path } = baseline as Version1;
  return path === undefined ? 'The baseline' : `The baseline ${path}`;
}

/** Keys are sorted, as a database or a formatter may have put them in another order. */
function checksumOf(panel: KeptPanel): string {
  const text = JSON.stringify(panel, (_, value: unknown) =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return [1, 2].map((key) => hashText(text, key).toString(16).padStart(8, '0')).join('');
}
