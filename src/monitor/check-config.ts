import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { choice, custom, duration } from '../core/option-types.js';
import type { Resolved } from '../core/options.js';
import type { Fields } from '../io/json.js';
import { optionFiles } from '../io/option-files.js';
import {
  checkNeeds,
  prepareOptions,
  readsSigns,
  type Job,
  type SourceChoice,
} from '../runner/job.js';
import { named, type Registry } from '../runner/registry.js';
import type { FieldReader } from './fields.js';
import { rulesFrom, type Rules } from './rules.js';

export interface CheckConfig {
  readonly name: string;
  /** The name of its source in the config. */
  readonly source: string;
  readonly everyMs: number;
  /** How long a fault of a connection may last before it is an error, if the config says. */
  readonly graceMs: number | undefined;
  readonly rules: Rules;
  readonly job: Job;
}

const DEFAULT_TIMEOUT_MS = 120_000;

export const GRACE = {
  ...duration({ min: 0 }),
  read: (written: unknown) =>
    /^0+(ms|s)?$/.test(String(written)) ? 0 : duration({}).read!(written),
};

/** For a config without any: each source gets the checks that need to be told nothing. */
export function defaultChecks({ checks }: Registry, sources: ReadonlyMap<string, unknown>): Fields {
  return Object.fromEntries(
    checks.flatMap(({ name, watchedByDefault }) =>
      watchedByDefault
        ? [...sources.keys()].map((source) => [
            `${source}-${name}`,
            { source, check: name, ...watchedByDefault },
          ])
        : [],
    ),
  );
}

/** Undefined if it or its source has a fault. A file that the monitor keeps for it goes into `folder`. */
export async function checkFrom(
  reader: FieldReader,
  registry: Registry,
  sources: ReadonlyMap<string, SourceChoice | undefined>,
  { name, fields: value, folder }: { name: string; fields: unknown; folder: string },
): Promise<CheckConfig | undefined> {
  const at = ['checks', name];
  const faults = reader.faults.length;
  const {
    source: sourceName = sources.size === 1 ? [...sources.keys()][0] : undefined,
    check: kind,
    every = '5m',
    grace,
    rules: ruleFields = {},
    seed,
    ...fields
  } = reader.mapping(value, at);
  if (reader.faults.length > faults) return undefined;
  const schedule = {
    source: custom<string>(
      (one) => sources.has(String(one)),
      `one of: ${[...sources.keys()].join(', ')}`,
      { read: String },
    ),
    check: choice(registry.checks.map((one) => one.name)),
    every: duration({ above: 0 }),
    grace: GRACE,
  };
  const chosen = reader.read(
    schedule,
    { source: sourceName, check: kind, every, ...(grace !== undefined && { grace }) },
    at,
  ).options as Partial<Resolved<typeof schedule>>;
  if (seed !== undefined) reader.fault([...at, 'seed'], 'Every run takes a fresh seed. Remove it.');
  if (chosen.check === undefined) return undefined;
  const check = named(registry.checks, chosen.check);
  const written = Object.fromEntries(Object.entries(fields).filter(([, field]) => field !== null));
  const { options, files: given } = reader.read(check.options, written, at);
  const kept = Object.entries(check.options).flatMap(([key, { keptAs }]) =>
    keptAs ? [[key, resolve(folder, encodeURIComponent(name) + keptAs)] as const] : [],
  );
  const files = { ...Object.fromEntries(kept), ...given };
  const rules = rulesFrom(reader, ruleFields, [...at, 'rules']);
  if (reader.faults.length > faults) return undefined;
  const source = sources.get(chosen.source!);
  try {
    await prepareOptions(
      check,
      { options, files },
      optionFiles(() => Readable.from([]), AbortSignal.timeout(DEFAULT_TIMEOUT_MS)),
    );
    if (!source) return undefined;
    checkNeeds(check, options, named(registry.sources, source.kind), source);
  } catch (error) {
    return reader.thrown(at, error, check.options);
  }
  const job = {
    check: check.name,
    options: { timeoutMs: DEFAULT_TIMEOUT_MS, ...options },
    files,
    source,
  };
  return {
    name,
    source: chosen.source!,
    everyMs: chosen.every!,
    graceMs: chosen.grace,
    rules,
    job,
  };
}

/** A followed source is read once for all of its checks: with signs, if any of them is to have signs. */
export function withSharedSigns(
  check: CheckConfig,
  all: readonly CheckConfig[],
  registry: Registry,
): CheckConfig {
  const { job } = check;
  if (!job.source.follow) return check;
  const definitions = all
    .filter(({ source }) => source === check.source)
    .map((other) => named(registry.checks, other.job.check));
  const looks =
    job.source.options.weight === undefined &&
    definitions.some(({ optionalSigns }) => optionalSigns === 'if-any');
  const signs =
    definitions.some((definition) => readsSigns(definition, job.source)) || (looks && 'if-any');
  return { ...check, job: { ...job, source: { ...job.source, follow: { signs } } } };
}
