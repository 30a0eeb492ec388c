import type { Row } from '../../core/sections.js';
import { abridged, grouped } from '../../core/words.js';
import { patternOf } from '../../oracle/property-graph.js';
import type { GraphSchema } from '../../oracle/types.js';
import type { InfoResult } from './info.js';

/** The text lists this many labels and types, and `--json` all. */
const MOST_LISTED = 30;

export function infoRows({ source }: InfoResult): Row[] {
  const details = Object.entries(source.details).map(([key, value]): Row => {
    const label =
      key[0]!.toUpperCase() +
      key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return [label, value ? 'yes' : 'no'];
    return [label, typeof value === 'number' ? grouped(value) : value];
  });
  return [
    ['Source', source.kind],
    ...details,
    ['Sampling', source.sampling],
    ...(source.schema ? schemaRows(source.schema) : []),
  ];
}

function schemaRows({ labels, types, suggestions }: GraphSchema): Row[] {
  const line = (what: string, { count, properties }: GraphSchema['labels'][number]): string =>
    `${grouped(count)} ${what}${properties.length > 0 ? ` {${abridged(properties, ', ')}}` : ''}`;
  return [
    ...section(
      'Nodes',
      labels.map((label) => line(label.name, label)),
    ),
    ...section(
      'Relationships',
      types.map((type) => line(patternOf(type.name, type), type)),
    ),
    ...section(
      'Try',
      suggestions.flatMap(({ command, purpose }) => [`# ${purpose}`, command]),
    ),
  ];
}

function section(title: string, lines: readonly string[]): Row[] {
  const more =
    lines.length > MOST_LISTED ? [`… (${lines.length - MOST_LISTED} more; --json lists them)`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].map((line, at) => [at === 0 ? title : '', line]);
}
