import type { SourceDefinition, SourceStatus } from '../adapters/definition.js';
import { isGiven, leavesOf, resolveOptions, type Capability, type Files } from '../core/options.js';
import { invalidOption } from '../core/validate.js';
import { durationText, grouped } from '../core/words.js';
import type { Progress } from '../oracle/meter.js';
import { cannotWeigh } from '../oracle/weight-reader.js';
import type { CheckDefinition, CheckResult } from '../testers/definition.js';
import type { Registry } from './registry.js';

export type { SourceStatus };

/** Options as a user wrote them: plain values, and the paths of those that are made from a file. */
export interface Given {
  readonly options: Readonly<Record<string, unknown>>;
  readonly files: Readonly<Record<string, string>>;
}

export interface SourceChoice {
  /** The name of its definition. */
  readonly kind: string;
  readonly address: string;
  readonly options: Given['options'];
  /** What the user said about signs, if anything. */
  readonly signs?: 'asked' | 'refused' | undefined;
  /** Keeps it open between runs. Since it is read only once, all its checks get its signs, or none. */
  readonly follow?: { readonly signs: boolean | 'if-any' } | undefined;
}

/** One run of one check on one source. It is plain data, so that it can be sent to a worker. */
export interface Job extends Given {
  readonly check: string;
  readonly source: SourceChoice;
}

export interface Controls {
  /** Makes the run reject with the code `ABORTED`. */
  readonly signal: AbortSignal;
  readonly onProgress?: ((text: string) => void) | undefined;
}

/** Runs one job at a time, all on the same source. */
export interface Runner {
  run(job: Job, controls: Controls): Promise<CheckResult>;
  /** Of a followed source, once it has started. */
  status(): SourceStatus | undefined;
  /** Saves and closes a followed source. */
  close(): Promise<void>;
}

const LACKS: Record<Capability, string> = {
  allEdges: 'A sketch only answers balance and factions.',
  signs: 'This source has no signs.',
  properties: 'The vertices of this source have no properties to describe them by.',
};

/** The options that a check's `run` takes, with their files read. It throws on any that are bad. */
export async function prepareOptions(
  check: CheckDefinition,
  given: Given,
  files: Files,
): Promise<Record<string, unknown>> {
  const options = { ...given.options };
  for (const [key, option] of Object.entries(check.options)) {
    const path = given.files[key];
    if (option.argument) options[key] ??= [];
    // The runner puts a second source in the place of its address.
    if (path !== undefined)
      options[key] = option.opensSource ? path : await option.fromFile!(path, files, options[key]);
  }
  resolveOptions(check.name, check.options, options);
  check.validate?.(options);
  return options;
}

/** Refuses a check, or one of its options, that needs what the source does not offer. */
export function checkNeeds(
  check: CheckDefinition,
  options: object,
  source: SourceDefinition,
  choice: SourceChoice,
): void {
  const following = choice.follow && source.following;
  const offered = following ? following.capabilities(choice.options) : source.capabilities;
  const weighs = leavesOf(source.options).some(
    ({ keys, option }) => option.weights && isGiven(choice.options, keys),
  );
  if (weighs && !check.usesWeights) throw cannotWeigh(check.name);
  const lacking = check.needs.find((need) => !offered.includes(need));
  if (lacking)
    throw invalidOption(`${LACKS[lacking]} Choose another check, or another source.`, 'check');
  for (const [key, { needs }] of Object.entries(check.options)) {
    if (needs && isGiven(options, [key]) && !offered.includes(needs))
      throw invalidOption(`${LACKS[needs]} Remove ${key}.`, key);
  }
}

/** Whether a check is to be given signs, without first looking whether the source has any. */
export function readsSigns(check: CheckDefinition, { signs }: SourceChoice): boolean {
  return check.needs.includes('signs') || (check.optionalSigns !== undefined && signs === 'asked');
}

export function progressText({ phase, lookups, pairQueries, elapsedMs }: Progress): string {
  return `${phase}: ${grouped(lookups + pairQueries)} read, ${durationText(elapsedMs)}`;
}

/** What a program offers, and where it runs its checks. */
export interface Setup {
  readonly registry: Registry;
  newRunner(): Runner;
}
