import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { parseDocument } from 'yaml';
import { GraphsondeError } from '../core/errors.js';
import { choice, custom, duration, group, size, text } from '../core/option-types.js';
import {
  isGiven,
  leavesOf,
  pickOptions,
  required,
  withDefault,
  type Env,
  type OptionsOf,
  type Resolved,
} from '../core/options.js';
import { optionFiles } from '../io/option-files.js';
import { readText } from '../io/text.js';
import {
  checkNeeds,
  prepareOptions,
  readsSigns,
  type Job,
  type SourceChoice,
} from '../runner/job.js';
import { named, sourceAt, urlExamples, type Registry } from '../runner/registry.js';
import { FieldReader, type Path } from './fields.js';

export interface CheckConfig {
  readonly name: string;
  /** The name of its source in the config. */
  readonly source: string;
  readonly everyMs: number;
  readonly job: Job;
}

export interface Config {
  readonly host: string;
  readonly port: number;
  readonly history: { readonly file: string; readonly maxSize: number } | undefined;
  readonly webhook: string | undefined;
  readonly checks: readonly CheckConfig[];
}

const LONGEST_CONFIG = 2 ** 20;
const DEFAULT_TIMEOUT_MS = 120_000;
const LISTEN = /^(?:\[?(.+?)\]?:)?(\d{1,5})$/;

const HISTORY_FIELDS = {
  file: required(text({ path: true })),
  maxSize: withDefault(16 * 2 ** 20, size({ min: 0 })),
};
const MONITOR_FIELDS = {
  listen: withDefault(
    '9464',
    custom<string>(
      (value) => Number(LISTEN.exec(String(value))?.[2]) <= 65_535,
      'a port, or host:port',
      { read: String },
    ),
  ),
  history: group<OptionsOf<typeof HISTORY_FIELDS>>(HISTORY_FIELDS),
  webhook: custom<string>(
    (value) => /^https?:/i.test(String(value)) && URL.canParse(String(value)),
    'an http:// or https:// URL',
    { read: String, secret: 'url' },
  ),
};
const ADDRESS_FIELDS = { file: text({ path: true }), url: text({ secret: 'url' }) };

/** Reads and validates a config. The error lists every fault. */
export async function loadConfig(path: string, env: Env, registry: Registry): Promise<Config> {
  const reader = new FieldReader(dirname(path), env);
  const finish = (): void => {
    if (reader.faults.length > 0)
      throw new GraphsondeError(
        'INVALID_CONFIG',
        `${path} is not a valid config.\n${reader.faults.join('\n')}`,
      );
  };
  const parsed = await readYaml(path, reader);
  finish();
  const { sources: sourceFields, checks: checkFields, ...rest } = reader.mapping(parsed, []);
  finish();
  const { options } = reader.read(MONITOR_FIELDS, rest, []);
  const sources = new Map(
    Object.entries(reader.mapping(sourceFields, ['sources'])).map(([name, fields]) => [
      name,
      sourceFrom(reader, registry, fields, ['sources', name]),
    ]),
  );
  const checks: CheckConfig[] = [];
  const entries = Object.entries(reader.mapping(checkFields, ['checks']));
  if (checkFields && entries.length === 0) reader.fault(['checks'], 'Give at least one.');
  for (const [name, fields] of entries) {
    const check = await checkFrom(reader, registry, sources, fields, name);
    if (check) checks.push(check);
  }
  finish();
  const { listen, history, webhook } = pickOptions(MONITOR_FIELDS, options);
  const [, host = '127.0.0.1', port] = LISTEN.exec(listen)!;
  return {
    host,
    port: Number(port),
    history: history && pickOptions(HISTORY_FIELDS, history),
    webhook,
    checks: checks.map((check) => withSharedSigns(check, checks, registry)),
  };
}

async function readYaml(path: string, reader: FieldReader): Promise<unknown> {
  let content = '';
  for await (const chunk of readText(path)) {
    if ((content += chunk).length > LONGEST_CONFIG)
      return reader.fault([], 'It is longer than 1 MB.');
  }
  const document = parseDocument(content);
  for (const { code, linePos } of document.errors)
    reader.fault([`line ${linePos?.[0].line}`], `This is not valid YAML (${code}).`);
  return document.errors.length === 0 ? document.toJS() : undefined;
}

/** Undefined if it has a fault. */
function sourceFrom(
  reader: FieldReader,
  registry: Registry,
  value: unknown,
  at: Path,
): SourceChoice | undefined {
  const faults = reader.faults.length;
  const { file, url, ...fields } = reader.mapping(value, at);
  const where = reader.read(
    ADDRESS_FIELDS,
    file === undefined ? (url === undefined ? {} : { url }) : { file },
    at,
  ).options;
  if (reader.faults.length > faults) return undefined;
  try {
    const address = String(where.file ?? where.url);
    const source = sourceAt(registry, address);
    if (
      (file === undefined) === (url === undefined) ||
      (url !== undefined && source.schemes.length === 0)
    )
      return reader.fault(at, `Give either a file, or as url ${urlExamples(registry.sources)}.`);
    source.checkAddress?.(address);
    const { options } = reader.read((source.following ?? source).options, fields, at);
    const asked = leavesOf((source.following ?? source).options).some(
      ({ keys, option }) => option.signs === 'asks' && isGiven(options, keys),
    );
    const signs = asked || options.signs ? 'asked' : undefined;
    const follow = source.following && { signs: false };
    return reader.faults.length > faults
      ? undefined
      : { kind: source.name, address, options, signs, follow };
  } catch (error) {
    return reader.thrown(at, error);
  }
}

/** Undefined if it or its source has a fault. */
async function checkFrom(
  reader: FieldReader,
  registry: Registry,
  sources: ReadonlyMap<string, SourceChoice | undefined>,
  value: unknown,
  name: string,
): Promise<CheckConfig | undefined> {
  const at = ['checks', name];
  const faults = reader.faults.length;
  const {
    source: sourceName,
    check: kind,
    every = '5m',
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
  };
  const chosen = reader.read(schedule, { source: sourceName, check: kind, every }, at)
    .options as Partial<Resolved<typeof schedule>>;
  if (seed !== undefined) reader.fault([...at, 'seed'], 'Every run takes a fresh seed. Remove it.');
  if (chosen.check === undefined) return undefined;
  const check = named(registry.checks, chosen.check);
  const written = Object.fromEntries(Object.entries(fields).filter(([, field]) => field !== null));
  const { options, files } = reader.read(check.options, written, at);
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
  return { name, source: chosen.source!, everyMs: chosen.every!, job };
}

/** A followed source is read once for all of its checks: with signs, if any of them is to have signs. */
function withSharedSigns(
  check: CheckConfig,
  all: readonly CheckConfig[],
  registry: Registry,
): CheckConfig {
  const { job } = check;
  if (!job.source.follow) return check;
  const signs = all
    .filter(({ source }) => source === check.source)
    .some((other) => readsSigns(named(registry.checks, other.job.check), job.source));
  return { ...check, job: { ...job, source: { ...job.source, follow: { signs } } } };
}
