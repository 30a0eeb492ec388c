import type { GraphsondeError } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { grouped, listed } from '../../core/words.js';
import type { Metered } from '../../oracle/metered.js';

/** Finding a name can take a database a scan, so of a longer list only this many are looked for. */
const MOST_CHECKED = 10_000;

/** The labels without those of vertices that the graph is found to lack, such as a header's, and a warning about them. */
export async function checkLabels(
  oracle: Metered,
  labels: ReadonlyMap<string, string>,
): Promise<{ labels: ReadonlyMap<string, string>; warnings: string[] }> {
  const stride = Math.ceil(labels.size / MOST_CHECKED);
  const names = [...labels.keys()].filter((_, at) => at % stride === 0);
  const slots = await oracle.findSlots(names);
  const unknown = new Set(names.filter((_, at) => slots[at] === null));
  if (unknown.size === names.length) throw noLabelledVertex();
  if (unknown.size === 0) return { labels, warnings: [] };
  const examples = [...unknown].slice(0, 3).map((name) => JSON.stringify(name));
  return {
    labels: new Map([...labels].filter(([name]) => !unknown.has(name))),
    warnings: [
      `${grouped(unknown.size)} of ${stride > 1 ? `a sample of ${grouped(names.length)}` : `the ${grouped(names.length)}`} labels are for vertices that the graph does not have, such as ${listed(examples)}.`,
    ],
  };
}

export function noLabelledVertex(): GraphsondeError {
  return invalidOption(
    'No labelled vertex is in the graph. The labels must name vertices as the source does.',
  );
}
