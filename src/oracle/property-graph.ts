// The options that choose a graph within a property graph: a live Neo4j, or its change events.
import { text, texts } from '../core/option-types.js';

export const SELECTION_OPTIONS = {
  /** Only nodes with this label, at both ends of an edge. */
  label: text({ flag: '--label <label>', help: 'only nodes with this label', once: true }),
  /** Only relationships of these types. */
  types: texts({ flag: '--type <type>', help: 'only relationships of this type (repeatable)' }),
  /** The property that names vertices. Default: node ids, which Neo4j reuses after a deletion. */
  idProperty: text({ flag: '--id-property <name>', help: 'the property that names a vertex' }),
};

export const SIGN_PROPERTY = text({
  flag: '--sign-property <name>',
  help: 'the relationship property with the sign (sign)',
  signs: 'asks',
});

export const SIGN_TYPE_OPTIONS = {
  positiveTypes: texts({
    flag: '--positive-type <type>',
    help: 'a relationship type that is positive (repeatable)',
    signs: 'asks',
  }),
  negativeTypes: texts({
    flag: '--negative-type <type>',
    help: 'one that is negative (repeatable)',
    signs: 'asks',
  }),
};
