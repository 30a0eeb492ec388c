import type { GraphsondeError } from '../../../core/errors.js';
import { invalidOption } from '../../../core/validate.js';
import { grouped, listed } from '../../../core/words.js';
import type { Metered } from '../../../oracle/metered.js';
import type { Slot } from '../../../oracle/types.js';
import type { GivenLabels } from './given.js';

/** A labelled vertex that has been found in the graph. */
export interface LabelledVertex {
  readonly name: string;
  readonly slot: Slot;
  readonly cluster: number;
}

export interface FoundLabels {
  /** Without those that the graph was found to lack, such as a header's. */
  readonly given: GivenLabels;
  /** All of them, or a sample of a long list. */
  readonly seeds: readonly LabelledVertex[];
  /** The share of the graph's vertices that have a label. */
  readonly coverage: number;
  readonly warning: string | undefined;
}

/** Finding a name can take a database a scan, so of a longer list only about this many are looked for. */
const MOST_SOUGHT = 10_000;
/** So that a sample does not lose a rare label. */
const FEWEST_OF_EACH = 10;

export async function findLabels(
  oracle: Metered,
  given: ReadonlyMap<string, string>,
): Promise<FoundLabels> {
  oracle.meter.phase = 'finding the labelled vertices';
  // JavaScript callers give numbers too.
  const labels = Array.from(given, (pair) => pair.map(String) as [string, string]);
  const stride = Math.ceil(labels.length / MOST_SOUGHT);
  const met = new Map<string, number>();
  const sought = labels.flatMap(([name, label], at) => {
    met.set(label, (met.get(label) ?? 0) + 1);
    return at % stride === 0 || met.get(label)! <= FEWEST_OF_EACH ? [name] : [];
  });
  const slots = await oracle.findSlots(sought);
  const unknown = new Set(sought.filter((_, at) => slots[at] === null));
  if (unknown.size === sought.length) throw noLabelledVertex();

  const known = labels.filter(([name]) => !unknown.has(name));
  const names = [...new Set(known.map(([, label]) => label))].sort();
  const clusters = new Map(known.map(([name, label]) => [name, names.indexOf(label)]));
  const examples = [...unknown].slice(0, 3).map((name) => JSON.stringify(name));
  return {
    given: { names, clusters, accuracy: null },
    seeds: sought.flatMap((name, at) =>
      slots[at] === null ? [] : { name, slot: slots[at]!, cluster: clusters.get(name)! },
    ),
    coverage:
      (labels.length * (sought.length - unknown.size)) / sought.length / oracle.source.vertexCount,
    warning:
      unknown.size > 0
        ? `${grouped(unknown.size)} of ${stride > 1 ? 'a sample of' : 'the'} ${grouped(sought.length)} labels are for vertices that the graph does not have, such as ${listed(examples)}.`
        : undefined,
  };
}

export function noLabelledVertex(): GraphsondeError {
  return invalidOption(
    'No labelled vertex is in the graph. The labels must name vertices as the source does.',
  );
}
