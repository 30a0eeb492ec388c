import { dirname, resolve } from 'node:path';
import { GraphsondeError } from '../core/errors.js';
import { custom, group, size, text } from '../core/option-types.js';
import {
  pickOptions,
  required,
  valueAt,
  withDefault,
  type Env,
  type OptionsOf,
} from '../core/options.js';
import type { SourceChoice } from '../runner/job.js';
import { named, type Registry } from '../runner/registry.js';
import {
  checkFrom,
  defaultChecks,
  GRACE,
  withSharedSigns,
  type CheckConfig,
} from './check-config.js';
import type { Claim } from './claims.js';
import { FieldReader, type Path } from './fields.js';
import { sourceFrom } from './source-config.js';
import { readYaml } from './yaml.js';

export interface Config {
  readonly host: string;
  readonly port: number;
  readonly history: { readonly file: string; readonly maxSize: number } | undefined;
  readonly webhook: string | undefined;
  /** Where undelivered alerts wait. */
  readonly outbox: string;
  readonly claims: readonly Claim[];
  readonly checks: readonly CheckConfig[];
}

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
  grace: GRACE,
  history: group<OptionsOf<typeof HISTORY_FIELDS>>(HISTORY_FIELDS),
  webhook: custom<string>(
    (value) => /^https?:/i.test(String(value)) && URL.canParse(String(value)),
    'an http:// or https:// URL',
    { read: String, secret: 'url' },
  ),
};
/** Reads and validates a config. The error lists every fault. */
export async function loadConfig(path: string, env: Env, registry: Registry): Promise<Config> {
  const yaml = await readYaml(path);
  const reader = new FieldReader(dirname(path), env, yaml.lineOf);
  const finish = (): void => {
    if (reader.faults.length > 0)
      throw new GraphsondeError(
        'INVALID_CONFIG',
        `${path} is not a valid config.\n${reader.faults.join('\n')}`,
      );
  };
  for (const { line, problem } of yaml.faults)
    reader.fault([`line ${line}`], `This is not valid YAML: ${problem}.`);
  finish();
  const { sources: sourceFields, checks: checkFields, ...rest } = reader.mapping(yaml.value, []);
  finish();
  const { options } = reader.read(MONITOR_FIELDS, rest, []);
  const sources = new Map<string, SourceChoice | undefined>();
  for (const [name, fields] of Object.entries(reader.mapping(sourceFields, ['sources'])))
    sources.set(name, await sourceFrom(reader, registry, fields, ['sources', name]));
  const historyFile = valueAt(options, ['history', 'file']) as string | undefined;
  const folder = dirname(historyFile ?? path);
  const checks: CheckConfig[] = [];
  const entries = Object.entries(
    reader.mapping(checkFields ?? defaultChecks(registry, sources), ['checks']),
  );
  if (entries.length === 0 && reader.faults.length === 0)
    reader.fault(['checks'], 'Give at least one, or a source.');
  for (const [name, fields] of entries) {
    const check = await checkFrom(reader, registry, sources, { name, fields, folder });
    if (check) checks.push(check);
  }
  const claims = claimsOf(reader, registry, historyFile, checks);
  finish();
  const { listen, history, webhook, grace } = pickOptions(MONITOR_FIELDS, options);
  const [, host = '127.0.0.1', port] = LISTEN.exec(listen)!;
  return {
    host,
    port: Number(port),
    history: history && pickOptions(HISTORY_FIELDS, history),
    webhook,
    outbox: `${historyFile ?? resolve(path)}.outbox`,
    claims,
    checks: checks.map((check) =>
      withSharedSigns({ ...check, graceMs: check.graceMs ?? grace }, checks, registry),
    ),
  };
}

/** The files that are written again and again. Two that are the same are a fault. */
function claimsOf(
  reader: FieldReader,
  registry: Registry,
  history: string | undefined,
  checks: readonly CheckConfig[],
): Claim[] {
  const owners = new Map<string, { at: Path; bySource: boolean }>();
  const claim = (path: unknown, at: Path, bySource: boolean): void => {
    if (typeof path !== 'string') return;
    const owner = owners.get(path)?.at.join('.');
    if (owner === undefined) owners.set(path, { at, bySource });
    else if (owner !== at.join('.'))
      reader.fault(at, `${owner} writes the same file. Give each its own.`);
  };
  claim(history, ['history', 'file'], false);
  for (const { name, source, job } of checks) {
    const following = named(registry.sources, job.source.kind).following?.options ?? {};
    for (const [key, option] of Object.entries(following))
      if (option.rewritten?.(job.source.options))
        claim(job.source.options[key], ['sources', source, key], true);
    for (const [key, option] of Object.entries(named(registry.checks, job.check).options))
      if (option.rewritten?.(job.options))
        claim(job.files[key], ['checks', name, option.field || key], false);
  }
  return [...owners].map(([path, { bySource }]) => ({ path, bySource }));
}
