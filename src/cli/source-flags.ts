import type { Command } from 'commander';
import type { SourceDefinition } from '../adapters/definition.js';
import { leavesOf, resolveOptions, type Env, type Option, type Schema } from '../core/options.js';
import { invalidOption } from '../core/validate.js';
import type { SourceChoice } from '../runner/job.js';
import { sourceAt, urlExamples, type Registry } from '../runner/registry.js';
import { addFlag, givenFlag, readFlags } from './flags.js';

/** A source's options for one command: those for reading it, or those for writing to it. */
export type SchemaOf = (source: SourceDefinition) => Schema;

function flagged(schema: Schema): Option[] {
  return leavesOf(schema)
    .map(({ option }) => option)
    .filter(({ flag }) => flag);
}

/** Adds each source's flags. One that several sources have is added once, under all their names. */
export function addSourceFlags(
  command: Command,
  { sources }: Registry,
  schemaOf: SchemaOf,
  { signs: withSigns = false, weights = false } = {},
): void {
  const flags = new Map<string, { option: Option; titles: string[] }>();
  for (const source of sources) {
    for (const option of flagged(schemaOf(source)).filter(({ signs }) => withSigns || !signs)) {
      if (!flags.has(option.flag!)) flags.set(option.flag!, { option, titles: [] });
      flags.get(option.flag!)!.titles.push(source.title);
    }
  }
  const commonFirst = [...flags.values()].sort(
    (a, b) =>
      Number(b.titles.length === sources.length) - Number(a.titles.length === sources.length),
  );
  for (const { option, titles } of commonFirst)
    addFlag(
      command,
      option,
      titles.length === sources.length ? 'Every source' : titles.join(' and '),
      option.weights && !weights,
    );
}

/** For a command without a source: that of the first source which its flags or the environment locate. */
export function impliedAddress(command: Command, { sources }: Registry, env: Env): string {
  const [address] = sources.flatMap(
    ({ options, impliedAddress: implied }) =>
      implied?.(readFlags(command, options, env).options) ?? [],
  );
  if (address !== undefined) return address;
  throw invalidOption(`Name a source: a file, or ${urlExamples(sources)}.`);
}

/** The source that an address names, with its options. A flag of another source is refused, not ignored. */
export function readSource(
  command: Command,
  registry: Registry,
  schemaOf: SchemaOf,
  address: string,
  env: Env,
): SourceChoice {
  const source = sourceAt(registry, address);
  const givenTo = (one: SourceDefinition): Option[] =>
    flagged(schemaOf(one)).filter((option) => givenFlag(command, option));
  const own = givenTo(source);
  const stray = registry.sources
    .flatMap(givenTo)
    .find(({ flag }) => !own.some((option) => option.flag === flag));
  if (stray)
    throw invalidOption(
      `${givenFlag(command, stray)} does not apply to a ${source.name} source. Remove it.`,
    );
  source.checkAddress?.(address);
  const { options } = readFlags(command, schemaOf(source), env);
  resolveOptions(source.name, schemaOf(source), options);
  return {
    kind: source.name,
    address,
    options,
    signs: own.some(({ signs }) => signs === 'asks') ? 'asked' : undefined,
  };
}
