// The options that choose a graph within a property graph: a live Neo4j, or its change events.
import { oneOrMore, text, texts } from '../core/option-types.js';
import type { GraphSchema } from './types.js';

export const SELECTION_OPTIONS = {
  /** Only nodes with this label, or with any of several, at both ends of an edge. */
  label: oneOrMore({
    chooses: 'label',
    flag: '--label <label>',
    help: 'only nodes with this label (repeatable)',
  }),
  /** The same as `label`. */
  labels: texts({ chooses: 'label' }),
  /** Only relationships of these types. */
  types: texts({
    chooses: 'type',
    flag: '--type <type>',
    help: 'only relationships of this type (repeatable)',
  }),
  /**
   * The property that names vertices; of several, the first that a node has. As `Label.property`, it
   * names those of one label, as in "Label:value". Default: node ids, which Neo4j reuses after a deletion.
   */
  idProperty: oneOrMore({
    chooses: 'id-property',
    flag: '--id-property <name>',
    help: 'the property that names a vertex, or Label.property (repeatable)',
  }),
};

export const SIGN_PROPERTY = text({
  chooses: 'sign-property',
  flag: '--sign-property <name>',
  help: 'the relationship property with the sign (sign)',
  signs: 'asks',
});

export const SIGN_TYPE_OPTIONS = {
  positiveTypes: texts({
    chooses: 'positive-type',
    flag: '--positive-type <type>',
    help: 'a relationship type that is positive (repeatable)',
    signs: 'asks',
  }),
  negativeTypes: texts({
    chooses: 'negative-type',
    flag: '--negative-type <type>',
    help: 'a relationship type that is negative (repeatable)',
    signs: 'asks',
  }),
};

/** Each once. */
export function listOf(...given: (string | readonly string[] | undefined)[]): string[] {
  return [...new Set(given.flatMap((one) => one ?? []))];
}

/** As in (Person)-[ACTED_IN]->(Movie). */
export function patternOf(
  name: string,
  { from, to }: Pick<GraphSchema['types'][number], 'from' | 'to'>,
): string {
  const side = (counts: Readonly<Record<string, number>>): string =>
    Object.keys(counts)
      .sort((a, b) => counts[b]! - counts[a]!)
      .join('|');
  return `(${side(from)})-[${name}]->(${side(to)})`;
}
