import { invalidOption } from '../../core/validate.js';
import type { Filter } from './cypher.js';
import type { Neo4jSignOptions } from './options.js';

export function filterOf(
  label: string | undefined,
  types: readonly string[] = [],
  signs: Neo4jSignOptions | undefined,
): Filter {
  const { property, positiveTypes = [], negativeTypes = [] } = signs ?? {};
  const signTypes = [...new Set(positiveTypes), ...new Set(negativeTypes)];
  if (signTypes.length === 0) {
    return { label, types: [...new Set(types)], sign: signs && { property: property ?? 'sign' } };
  }
  if (property !== undefined || types.length > 0) {
    throw invalidOption(
      'The positive and negative types already select relationships and give their signs. Remove the other types and the sign property.',
    );
  }
  if (positiveTypes.length === 0 || new Set(signTypes).size < signTypes.length) {
    throw invalidOption('Give a positive type, and negative types that differ from it.');
  }
  return { label, types: signTypes, sign: { negativeTypes } };
}
