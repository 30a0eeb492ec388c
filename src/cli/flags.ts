import { Option as Flag, type Command } from 'commander';
import { messageOf } from '../core/errors.js';
import { leavesOf, type Env, type Option, type Schema } from '../core/options.js';
import { invalidOption } from '../core/validate.js';
import type { Given } from '../runner/job.js';

type Leaf = ReturnType<typeof leavesOf>[number];

/** Adds the flag of an option, under a heading that only the help uses. A hidden one is there to be refused in clear words. */
export function addFlag(
  command: Command,
  option: Option,
  heading: string,
  hidden: boolean = false,
): void {
  const { flag, help = '', negation, list, once, presence, argument } = option;
  if (!flag) return;
  const fallback =
    option.default === undefined
      ? ''
      : ` (${option.show?.(option.default) ?? String(option.default)})`;
  const added = new Flag(flag, help + fallback).helpGroup(`${heading}:`).hideHelp(hidden);
  if (presence === 'required' && !argument) added.makeOptionMandatory();
  if (list || once) added.argParser((text, earlier: string[] = []) => [...earlier, text]);
  command.addOption(added);
  if (negation)
    command.addOption(new Flag(flag.replace('--', '--no-'), negation).helpGroup(`${heading}:`));
}

export function addFlags(command: Command, schema: Schema, heading: string): void {
  for (const { option } of leavesOf(schema)) addFlag(command, option, heading);
}

/** The long name of an option's flag, if the command line has that flag. */
export function givenFlag(command: Command, { flag }: Option): string | undefined {
  const parsed = flag === undefined ? undefined : new Flag(flag);
  return parsed && command.getOptionValueSource(parsed.attributeName()) === 'cli'
    ? parsed.long
    : undefined;
}

/** The options of a schema that the flags and the environment give. */
export function readFlags(command: Command, schema: Schema, env: Env = {}): Given {
  const options: Record<string, unknown> = {};
  const files: Record<string, string> = {};
  for (const leaf of leavesOf(schema)) {
    const { keys, option } = leaf;
    const written = givenFlag(command, option)
      ? command.getOptionValue(new Flag(option.flag!).attributeName())
      : (option.env && env[option.env]) || undefined;
    if (written === undefined) continue;
    if (option.fromFile || option.opensSource) files[keys[0]!] = written;
    else setAt(options, keys, valueOf(leaf, written));
  }
  return { options, files };
}

function valueOf({ option }: Leaf, written: unknown): unknown {
  const name = option.flag ? new Flag(option.flag).long : option.env;
  if (option.once && Array.isArray(written) && written.length > 1)
    throw invalidOption(`${name} can be given only once.`);
  try {
    return option.read!(Array.isArray(written) && !option.list ? written.at(-1) : written);
  } catch (error) {
    throw invalidOption(`${name} cannot be ${JSON.stringify(written)}. ${messageOf(error)}`);
  }
}

function setAt(
  options: Record<string, unknown>,
  [key, ...rest]: readonly string[],
  value: unknown,
): void {
  if (rest.length === 0) options[key!] = value;
  else setAt((options[key!] ??= {}) as Record<string, unknown>, rest, value);
}
