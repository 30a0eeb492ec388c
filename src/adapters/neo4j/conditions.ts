// Conditions on properties, as users write them: continent=EU, distance<500, seen>now-30d.
import { parseDuration } from '../../core/units.js';
import { invalidOption } from '../../core/validate.js';

export interface Condition {
  /** A label or a type: the condition then says nothing about the others. */
  readonly scope: string | undefined;
  readonly property: string;
  /** The test as Cypher, given the Cypher for the property's value. The user's value is not in it. */
  test(value: string): string;
  readonly parameters: Record<string, unknown>;
}

const SYNTAX = /^\s*(`[^`]+`|[^=!<>]*[^=!<>\s])\s*(==?|!=|<>|<=|>=|<|>)\s*(.*?)\s*$/s;
const DAY_MS = 86_400_000;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const DATE = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`[T ]\d\d:\d\d(:\d\d(\.\d{1,9})?)?`;
const ZONE = String.raw`(Z|[-+]\d\d:?\d\d)(\[[\w/+-]+\])?`;

/**
 * `key` names the condition's parameters. `split` tells a scope from a property with a dot in its name.
 * `now` is in milliseconds.
 */
export function parseCondition(
  text: string,
  key: string,
  split: (name: string) => Pick<Condition, 'scope' | 'property'>,
  now: number,
): Condition {
  const [, name, written, literal = ''] = SYNTAX.exec(text) ?? [];
  const quoted = /^(["'])(.*)\1$/s.exec(literal)?.[2];
  if (!name || !written || literal === '' || /^[=<>]/.test(literal)) {
    throw invalidOption(
      `${JSON.stringify(text)} is not a condition. Write a property, one of = != < <= > >=, and a value, as in 'continent=EU' or 'seen>now-30d'.`,
    );
  }
  const operator = { '==': '=', '<>': '!=' }[written] ?? written;
  const period = quoted === undefined ? periodOf(literal, now) : undefined;
  const comparison = period
    ? compareTime(operator, period, key)
    : compare(operator, quoted ?? literal, quoted !== undefined, key);
  return { ...split(name.replace(/^`(.*)`$/s, '$1')), ...comparison };
}

type Comparison = Pick<Condition, 'test' | 'parameters'>;

/** Stores differ in whether 17 and true are text, so a value without quotes matches either. */
function compare(operator: string, literal: string, onlyText: boolean, key: string): Comparison {
  const number = !onlyText && NUMBER.test(literal) ? exactNumber(literal) : undefined;
  if (operator === '=' || operator === '!=') {
    const truth = !onlyText && /^(true|false)$/i.test(literal) ? [/^t/i.test(literal)] : [];
    const parameters = { [key]: [literal, ...(number === undefined ? [] : [number]), ...truth] };
    return { parameters, test: (value) => `${operator === '=' ? '' : 'NOT '}${value} IN $${key}` };
  }
  return {
    parameters: { [key]: number ?? literal },
    test: (value) =>
      number === undefined
        ? `${value} ${operator} $${key}`
        : `coalesce(${value} ${operator} $${key}, toFloatOrNull(${value}) ${operator} $${key})`,
  };
}

/** An integer keeps all its digits. */
export function exactNumber(text: string): number | bigint {
  return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)
    ? BigInt(text)
    : Number(text);
}

/** From its first millisecond up to the first after it: a day, or one instant. A time without a zone is UTC. */
function periodOf(literal: string, now: number): [number, number] | undefined {
  if (/^now\s*([-+]|$)/i.test(literal)) {
    const [, sign, amount] = /^now\s*(?:([-+])\s*([\d.]+[a-z]+))?$/i.exec(literal) ?? [
      '',
      '+',
      '?',
    ];
    const offset = amount === undefined ? 0 : parseDuration(amount);
    if (offset === undefined)
      throw invalidOption(
        `${JSON.stringify(literal)} is not a time. Write it as now-30d, with s, m, h or d.`,
      );
    const time = sign === '-' ? now - offset : now + offset;
    return [time, time + 1];
  }
  if (!/^\d{4}-\d\d-\d\d([T ]\d|$)/.test(literal)) return undefined;
  const day = literal.slice(0, 10);
  const time = Date.parse(
    new RegExp(`${TIME}$`).test(literal) ? `${literal.replace(' ', 'T')}Z` : literal,
  );
  if (Number.isNaN(time) || !new Date(day).toISOString().startsWith(day))
    throw invalidOption(
      `${JSON.stringify(literal)} is not a date. Write it as 2024-05-31 or 2024-05-31T12:00Z, or quote it as text.`,
    );
  return [time, time + (literal === day ? DAY_MS : 1)];
}

function compareTime(operator: string, [from, to]: [number, number], key: string): Comparison {
  const within = (time: string): string => `$${key}[0] <= ${time} < $${key}[1]`;
  const tests: Record<string, (time: string) => string> = {
    '=': within,
    '!=': (time) => `NOT (${within(time)})`,
    '<': (time) => `${time} < $${key}[0]`,
    '<=': (time) => `${time} < $${key}[1]`,
    '>': (time) => `${time} >= $${key}[1]`,
    '>=': (time) => `${time} >= $${key}[0]`,
  };
  return {
    parameters: { [key]: [from, to], zoned: DATE + TIME + ZONE, unzoned: `${DATE}(${TIME})?` },
    test: (value) => tests[operator]!(millisecondsOf(value)),
  };
}

/** A stored date, time, ISO text or epoch number, as milliseconds. Numbers below 1e11 are seconds. */
function millisecondsOf(value: string): string {
  return `(CASE
    WHEN ${value} IS NULL THEN null
    WHEN ${value} IS :: ZONED DATETIME THEN datetime({datetime: ${value}}).epochMillis
    WHEN ${value} IS :: LOCAL DATETIME THEN datetime({datetime: ${value}, timezone: 'UTC'}).epochMillis
    WHEN ${value} IS :: DATE THEN datetime({date: ${value}, timezone: 'UTC'}).epochMillis
    WHEN ${value} IS :: INTEGER | FLOAT THEN ${value} * CASE WHEN abs(${value}) < 1e11 THEN 1000 ELSE 1 END
    WHEN ${value} =~ $zoned THEN datetime(replace(${value}, ' ', 'T')).epochMillis
    WHEN ${value} =~ $unzoned THEN datetime({datetime: localdatetime(replace(${value}, ' ', 'T')), timezone: 'UTC'}).epochMillis
  END)`;
}
