import { GraphsondeError } from './errors.js';

/** The allowed values of a number: `min` and `max` are included, `above` and `below` are not. */
interface NumberRange {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
  readonly whole?: boolean;
}

export function invalidOption(message: string): GraphsondeError {
  return new GraphsondeError('INVALID_OPTION', message);
}

export function checkNumber(name: string, value: unknown, range: NumberRange): number {
  const { min, max, above, below, whole } = range;
  if (
    typeof value === 'number' &&
    (min === undefined || value >= min) &&
    (max === undefined || value <= max) &&
    (above === undefined || value > above) &&
    (below === undefined || value < below) &&
    (whole ? Math.floor(value) === value : !Number.isNaN(value))
  ) {
    return value;
  }
  const limits = Object.entries({ 'at least': min, above, 'at most': max, below })
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => `${words} ${limit}`);
  const kind = whole ? 'a whole number' : 'a number';
  throw invalidOption(`${name} must be ${kind} ${limits.join(' and ')}, but is ${show(value)}.`);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw invalidOption(`${name} must be one of ${choices.join(', ')}, but is ${show(value)}.`);
}

/** A misspelt option that is ignored would give a confident answer to another question. */
export function checkKeys(caller: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw invalidOption(`${caller} has no option "${unknown}". It takes: ${known.join(', ')}.`);
  }
}

function show(value: unknown): string {
  if (value === undefined) return 'missing';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
