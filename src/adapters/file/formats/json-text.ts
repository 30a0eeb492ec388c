import { messageOf } from '../../../core/errors.js';
import { parseExactly } from '../../../io/json.js';
import { MAX_NESTING, tooDeep } from './format.js';

export function parseJson(text: string, fault: (problem: string) => Error): unknown {
  let depth = 0;
  for (let at = 0, quoted = false; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && (character === '}' || character === ']')) depth--;
    else if (!quoted && (character === '{' || character === '[') && ++depth > MAX_NESTING)
      throw tooDeep();
  }
  // Python writes NaN and Infinity, which JSON does not have.
  if (/[:[,]\s*-?(NaN|Infinity)/.test(text))
    text = text.replace(
      /("[^"\\]*(?:\\.[^"\\]*)*")|-?(?:NaN|Infinity)/g,
      (_, quoted?: string) => quoted ?? 'null',
    );
  try {
    // Only integers of 16 digits or more can lose any, and they are worth a slower parser.
    return /[:[,]\s*-?\d{16}/.test(text) ? parseExactly(text) : JSON.parse(text);
  } catch (error) {
    throw fault(messageOf(error).slice(0, 100));
  }
}

export function nameIn(value: unknown): string | undefined {
  return ['string', 'number', 'bigint'].includes(typeof value) && value !== ''
    ? String(value)
    : undefined;
}

export function raise(error: Error): never {
  throw error;
}
