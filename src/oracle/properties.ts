import { offer, type GraphsondeError } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';
import type { PropertyValue } from './types.js';

/** The property under which a vertex's labels are given. */
export const LABEL = 'label';
/** A longer value is prose, which no two vertices share. */
const LONGEST_VALUE = 200;

/** What is stored, as text: one value, or one for each item of a list. Blanks and objects give none. */
export function textsOf(stored: unknown): string[] {
  const texts = [stored]
    .flat()
    .filter((item) => ['string', 'number', 'bigint', 'boolean'].includes(typeof item))
    .map((item) => String(item).trim());
  return [...new Set(texts)].filter((text) => text !== '' && text.length <= LONGEST_VALUE);
}

export function propertyValues(property: string, stored: unknown): PropertyValue[] {
  return textsOf(stored).map((text) => [property, text]);
}

export function unknownProperty(name: string, known: readonly string[]): GraphsondeError {
  const fix = known.length > 0 ? offer(known) : 'They have no properties.';
  return invalidOption(
    `No vertex has a property ${JSON.stringify(name)} to describe it by. ${fix}`,
  );
}
