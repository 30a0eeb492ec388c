import { GraphsondeError } from './errors.js';

/** The allowed values of a number: `min` and `max` are included, `above` and `below` are not. */
export interface NumberRange {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
  readonly whole?: boolean;
}

export class OptionError extends GraphsondeError {
  /** `option` is the one at fault, where a single one is. `rule` is the message without the value, which may be a secret. */
  constructor(
    message: string,
    readonly option?: string,
    readonly rule: string = message,
  ) {
    super('INVALID_OPTION', message);
  }
}

export function invalidOption(message: string, option?: string): GraphsondeError {
  return new OptionError(message, option);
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
  throw refusal(name, `${kind} ${limits.join(' and ')}`, value);
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  const found = choices.find((one) => one === value);
  if (found !== undefined) return found;
  throw refusal(name, `one of ${choices.join(', ')}`, value);
}

function refusal(name: string, expected: string, value: unknown): OptionError {
  const rule = `${name} must be ${expected}`;
  return new OptionError(`${rule}, but is ${show(value)}.`, name, `${rule}.`);
}

function show(value: unknown): string {
  if (value === undefined) return 'missing';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
