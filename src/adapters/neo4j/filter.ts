import { invalidOption } from '../../oracle/validate.js';
import type { SignOptions } from '../sign-reader.js';
import type { Filter } from './cypher.js';

/** Either a property, or the two lists of types. */
export interface Neo4jSignOptions extends SignOptions {
  /** The relationship property that holds the sign. Default "sign". */
  readonly property?: string;
  readonly positiveTypes?: readonly string[];
  readonly negativeTypes?: readonly string[];
}

export const SIGN_KEYS = ['property', 'positiveTypes', 'negativeTypes'];

export function filterOf(
  label: string | undefined,
  types: readonly string[] = [],
  signs: Neo4jSignOptions | undefined,
): Filter {
  const { property, positiveTypes = [], negativeTypes = [] } = signs ?? {};
  if (![types, positiveTypes, negativeTypes].every(Array.isArray)) {
    throw invalidOption('Relationship types must be given as an array.');
  }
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
