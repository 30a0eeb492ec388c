// An option is declared once, in a schema. Its TypeScript type, its validation in the library, its
// flag with its help, and its field in a config all come from that declaration.
import { invalidOption } from './validate.js';

/** What a source may offer, and a check or an option may need. A sketch lacks `allEdges`. */
export type Capability = 'allEdges' | 'signs' | 'properties';

export type Env = Readonly<Record<string, string | undefined>>;

/** Reads and writes the files that options name, for code that does no I/O itself. */
export interface Files {
  readNames(path: string): Promise<string[]>;
  readLabels(path: string): Promise<Map<string, string>>;
  readText(path: string): Promise<string>;
  /** Like `readText`, but undefined where there is no such file. */
  readIfPresent(path: string): Promise<string | undefined>;
  write(path: string, text: string): Promise<void>;
}

/** How people give an option outside the library. */
export interface Usage<Value = unknown> {
  /** As in `--budget <n>`. Without it, the command line does not offer the option. */
  readonly flag?: string;
  /** The default is added to it. */
  readonly help?: string;
  /** Repeating the flag is an error, where keeping the last value would drop the others silently. */
  readonly once?: boolean;
  /** The help of the flag's `--no-` form. */
  readonly negation?: string;
  /** As in `[vertex...]`, with its help: the arguments after the source. */
  readonly argument?: readonly [name: string, help: string];
  /** The variable that the command line falls back on. */
  readonly env?: string;
  /** Its name in a config, where that is not the option's own; false if a config cannot set it. */
  readonly field?: string | false;
  /** A config must take the value, or the credentials in this URL, from the environment. */
  readonly secret?: 'value' | 'url';
  /** It names a file. In a config, that is relative to the config. */
  readonly path?: boolean;
  /** Only commands that read signs have the flag. With `asks`, giving it makes them read signs. */
  readonly signs?: 'asks' | 'accompanies';
  /** It asks for weights, so a check that cannot use them refuses it. */
  readonly weights?: boolean;
  readonly needs?: Capability;
  /** It decides which graph is read, and under this name a baseline remembers it. */
  readonly chooses?: string;
  /** Whether, with these options beside it, its file is written again and again. No two may share such a file. */
  rewritten?(options: object): boolean;
  /** Where a config names no file for it, the monitor keeps one: the check's name with this ending. */
  readonly keptAs?: string;
  /** The flag names a second source, which is opened like the first. The value is its graph, and `<key>Signed` its view with signs. */
  readonly opensSource?: boolean;
  /** The flag and the field name a file, from which this makes the value. `given` is that of `argument`. */
  fromFile?(path: string, files: Files, given: Value | undefined): Promise<Value>;
}

export interface Option<
  Value = unknown,
  Presence = 'optional' | 'required' | 'defaulted',
> extends Usage<Value> {
  readonly presence: Presence;
  readonly default?: Value;
  /** Gives the value as it is used, or throws an error that names the option. */
  check(value: unknown, name: string): Value;
  /** Turns a flag's text or a config's value into what `check` takes. Absent where only code can give one. */
  read?(written: unknown): unknown;
  /** Writes the default for the help. */
  show?(value: Value): string;
  /** Whether its flag may be repeated, to make a list. */
  readonly list?: boolean;
  /** The options inside it. */
  readonly fields?: Schema;
}

export type Schema = Readonly<Record<string, Option>>;

type ValueOf<One> = One extends { check(value: unknown, name: string): infer Value }
  ? Value
  : never;
type IsRequired = { readonly presence: 'required' };

/** What a caller passes. */
export type OptionsOf<S> = {
  readonly [Key in keyof S as S[Key] extends IsRequired ? Key : never]: ValueOf<S[Key]>;
} & {
  readonly [Key in keyof S as S[Key] extends IsRequired ? never : Key]?: ValueOf<S[Key]>;
};

/** The same, checked and with the defaults filled in. */
export type Resolved<S> = {
  readonly [Key in keyof S]: S[Key] extends { readonly presence: 'optional' }
    ? ValueOf<S[Key]> | undefined
    : ValueOf<S[Key]>;
};

export function required<Value>(option: Option<Value>): Option<Value, 'required'> {
  return { ...option, presence: 'required' };
}

export function withDefault<Value>(
  value: NoInfer<Value>,
  option: Option<Value>,
): Option<Value, 'defaulted'> {
  return { ...option, presence: 'defaulted', default: value };
}

/** Checks all of `options`. A misspelt one is an error: ignoring it would answer another question. */
export function resolveOptions<S extends Schema>(
  caller: string,
  schema: S,
  options: object | undefined,
): Resolved<S> {
  const unknown = Object.keys(options ?? {}).find((key) => !Object.hasOwn(schema, key));
  if (unknown === undefined) return pickOptions(schema, options);
  const known = Object.keys(schema).join(', ');
  throw invalidOption(`${caller} has no option "${unknown}". It takes: ${known}.`, unknown);
}

/** Checks those of `options` that the schema declares, and leaves out the rest. */
export function pickOptions<S extends Schema>(schema: S, options: object | undefined): Resolved<S> {
  const given: Readonly<Record<string, unknown>> = { ...options };
  const entries = Object.entries(schema).map(([name, option]) => {
    const value = given[name] ?? option.default;
    const absent = value === undefined && option.presence !== 'required';
    return [name, absent ? undefined : option.check(value, name)];
  });
  return Object.fromEntries(entries) as Resolved<S>;
}

/** Every option of a schema with the keys that lead to it. A group stands for the options inside it. */
export function leavesOf(schema: Schema): { keys: string[]; option: Option }[] {
  return Object.entries(schema).flatMap(([key, option]) =>
    option.fields
      ? leavesOf(option.fields).map((inner) => ({ ...inner, keys: [key, ...inner.keys] }))
      : [{ keys: [key], option }],
  );
}

/** The options that decide which graph is read, as text, without those at their defaults. */
export function choicesIn(schema: Schema, options: object): Record<string, string> {
  const choices = new Map<string, string[]>();
  for (const { keys, option } of leavesOf(schema)) {
    const value = valueAt(options, keys);
    if (!option.chooses || !isGiven(options, keys) || value === option.default) continue;
    choices.set(option.chooses, [
      ...(choices.get(option.chooses) ?? []),
      ...[value].flat().map(String),
    ]);
  }
  return Object.fromEntries([...choices].map(([name, values]) => [name, values.sort().join(', ')]));
}

export function valueAt(options: unknown, keys: readonly string[]): unknown {
  return keys.reduce((inner, key) => Object(inner)[key], options);
}

/** Whether `options` holds a value at these keys. An empty list is none. */
export function isGiven(options: unknown, keys: readonly string[]): boolean {
  const value = valueAt(options, keys);
  return Array.isArray(value) ? value.length > 0 : value !== undefined;
}
