import { existsSync } from 'node:fs';
import type { SourceDefinition } from '../adapters/definition.js';
import { offer } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';
import type { CheckDefinition } from '../testers/definition.js';

/** The sources and the checks that a program offers. */
export interface Registry {
  readonly sources: readonly SourceDefinition[];
  readonly checks: readonly CheckDefinition[];
}

export function named<Definition extends { readonly name: string }>(
  definitions: readonly Definition[],
  name: string,
): Definition {
  const found = definitions.find((one) => one.name === name);
  if (found) return found;
  throw invalidOption(
    `${JSON.stringify(name)} is unknown. ${offer(definitions.map((one) => one.name))}`,
  );
}

/** The source that an address names: by its scheme, or the one that takes paths. */
export function sourceAt({ sources }: Registry, address: string): SourceDefinition {
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(address)?.[1]?.toLowerCase();
  // Read as a path, a mistyped URL would be quoted in an error, with its password.
  const [start = ''] = /^[a-z][a-z\d+]*(?=[:;/])/i.exec(address) ?? [];
  const meantAsUrl =
    /:.*@/s.test(address) ||
    (sources.some(({ schemes }) => schemes.includes(start.toLowerCase())) && /[:;]/.test(address));
  if (!scheme && meantAsUrl && !existsSync(address))
    throw invalidOption(
      `The source is neither a file nor ${urlExamples(sources)}. Check its ://, and keep credentials in the environment.`,
    );
  const found = sources.find(({ schemes }) =>
    scheme ? schemes.includes(scheme) : schemes.length === 0,
  );
  if (found) return found;
  throw invalidOption(`${scheme}:// is not supported. Give a file, or ${urlExamples(sources)}.`);
}

export function urlExamples(sources: readonly SourceDefinition[]): string {
  const examples = sources
    .filter(({ schemes }) => schemes.length > 0)
    .map(({ example }) => example);
  return `a URL such as ${examples.join(' or ')}`;
}
