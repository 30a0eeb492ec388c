import type { Command } from 'commander';

/** The flags that were given under some help headings, by their camel-case names. */
export function flagsOf<Flags>(command: Command, ...headings: readonly string[]): Flags {
  const given = command.options
    .filter((option) => headings.includes(option.helpGroupHeading ?? ''))
    .map((option) => [option.attributeName(), command.getOptionValue(option.attributeName())])
    .filter(([, value]) => value !== undefined);
  return Object.fromEntries(given) as Flags;
}
