// The kinds of value that a schema can declare.
import { resolveOptions, type Option, type Schema, type Usage } from './options.js';
import { parseDuration, parseSize } from './units.js';
import { checkChoice, checkNumber, invalidOption, type NumberRange } from './validate.js';

export type Optional<Value> = Option<Value, 'optional'>;

const asWritten = (written: unknown): unknown => written;

/** An option of any kind. `expected` completes "… must be". */
export function custom<Value>(
  holds: (value: unknown) => boolean,
  expected: string,
  usage: Usage<Value> & Pick<Option<Value>, 'read' | 'list'> = {},
): Optional<Value> {
  const check = (value: unknown, name: string): Value => {
    if (holds(value)) return value as Value;
    throw invalidOption(`${name} must be ${expected}.`, name);
  };
  return { presence: 'optional', check, ...usage };
}

export function text(usage?: Usage<string>): Optional<string> {
  return custom((value) => typeof value === 'string', 'text', { read: asWritten, ...usage });
}

/** A list of texts. A config may give a single one without brackets. */
export function texts(usage?: Usage<readonly string[]>): Optional<readonly string[]> {
  return custom(
    (value) => Array.isArray(value) && value.every((one) => typeof one === 'string' && one !== ''),
    'an array of names',
    { list: true, read: (written) => [written].flat(), ...usage },
  );
}

/** Like `texts`, but the library too takes a single one without brackets. */
export function oneOrMore(
  usage?: Usage<string | readonly string[]>,
): Optional<string | readonly string[]> {
  const list = texts();
  const check = (value: unknown, name: string): string | readonly string[] =>
    typeof value === 'string' ? value : list.check(value, name);
  return { presence: 'optional', check, list: true, read: asWritten, ...usage };
}

export function boolean(usage?: Usage<boolean>): Optional<boolean> {
  return custom((value) => typeof value === 'boolean', 'true or false', {
    read: asWritten,
    ...usage,
  });
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  usage?: Usage,
): Optional<Choice> {
  const check = (value: unknown, name: string): Choice => checkChoice(name, value, choices);
  return { presence: 'optional', check, read: asWritten, ...(usage as Usage<Choice>) };
}

/** Text may be written as 1000000, 1_000_000 or 1e6. */
export function readNumber(written: unknown): unknown {
  if (typeof written !== 'string') return written;
  const digits = written.trim().replaceAll('_', '');
  if (/^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits)) return Number(digits);
  throw invalidOption('Give a number, such as 4 or 0.2.');
}

export function number(range: NumberRange, usage?: Usage<number>): Optional<number> {
  const check = (value: unknown, name: string): number => checkNumber(name, value, range);
  return { presence: 'optional', check, read: readNumber, ...usage };
}

/** Milliseconds in the library. Elsewhere it has a unit, and a bare number means seconds. */
export function duration(range: NumberRange, usage?: Usage<number>): Optional<number> {
  const read = (written: unknown): number =>
    parseDuration(String(written)) ??
    refuse('Give a duration above zero, such as 500ms, 30s or 2m.');
  return { ...number(range, usage), read, show: (ms) => `${ms / 1000}s` };
}

/** Bytes. Outside the library it may have a unit. */
export function size(range: NumberRange, usage?: Usage<number>): Optional<number> {
  const read = (written: unknown): unknown =>
    typeof written === 'number'
      ? written
      : (parseSize(String(written)) ?? refuse('Give a size, such as 512MB or 2GB.'));
  const show = (bytes: number): string =>
    bytes >= 2 ** 30 ? `${bytes / 2 ** 30}GB` : `${bytes / 2 ** 20}MB`;
  return { ...number(range, usage), read, show };
}

export function seed(usage?: Usage<string | number>): Optional<string | number> {
  return custom((value) => ['string', 'number'].includes(typeof value), 'a string or a number', {
    read: asWritten,
    ...usage,
  });
}

/** An object or a function, which only code or `fromFile` can give. Its user checks what it holds. */
export function opaque<Value>(usage?: Usage<Value>): Optional<Value> {
  return { presence: 'optional', check: (value) => value as Value, ...usage };
}

/** Options under one name. They are checked, but passed on as given, without their defaults. */
export function group<Value extends object>(
  fields: { readonly [Key in keyof Value]-?: Option },
  usage?: Usage<Value>,
): Optional<Value> {
  const schema: Schema = fields;
  const check = (value: unknown, name: string): Value => {
    // As in `signs: wanted && {}`.
    if (value === false) return undefined as unknown as Value;
    if (typeof value !== 'object')
      throw invalidOption(`${name} must be an object; {} takes the defaults.`, name);
    resolveOptions(name, schema, value!);
    return value as Value;
  };
  return { presence: 'optional', check, fields: schema, ...usage };
}

function refuse(hint: string): never {
  throw invalidOption(hint);
}
