import { dirname, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import type { z } from 'zod';
import { readText } from '../adapters/file/text.js';
import { GraphsondeError, messageOf } from '../oracle/errors.js';
import { resolveSettings } from '../testers/options.js';
import { KINDS, type CheckConfig } from './checks.js';
import { CONFIG, SOURCES } from './schema.js';

export type SourceConfig = {
  [Kind in keyof typeof SOURCES]: { kind: Kind } & z.infer<(typeof SOURCES)[Kind]>;
}[keyof typeof SOURCES];

export interface Config {
  readonly host: string;
  readonly port: number;
  readonly history: { readonly file: string; readonly maxSize: number } | undefined;
  readonly webhook: string | undefined;
  readonly sources: ReadonlyMap<string, SourceConfig>;
  readonly checks: readonly CheckConfig[];
}

type Path = readonly PropertyKey[];
type Env = Readonly<Record<string, string | undefined>>;

const LONGEST_CONFIG = 2 ** 20;
/** Fields that name files, which are relative to the config. */
const PATHS = ['file', 'checkpoint', 'tlsCa'];

/** Reads and validates a config. The error lists every fault, by its field and never by its value. */
export async function loadConfig(path: string, env: Env): Promise<Config> {
  const faults: string[] = [];
  const fault = (at: Path, problem: string): undefined =>
    void faults.push(`  ${at.map(String).join('.') || 'the file'}: ${problem}`);
  const finish = (): void => {
    if (faults.length > 0)
      throw new GraphsondeError(
        'INVALID_CONFIG',
        `${path} is not a valid config.\n${faults.join('\n')}`,
      );
  };
  const parse = <T>(schema: z.ZodType<T>, value: unknown, at: Path): T | undefined => {
    const parsed = schema.safeParse(value);
    for (const issue of parsed.error?.issues ?? []) fault([...at, ...issue.path], issue.message);
    return parsed.data;
  };
  const substitute = (value: unknown, at: Path): unknown => {
    if (Array.isArray(value)) return value.map((inner, index) => substitute(inner, [...at, index]));
    if (typeof value === 'object' && value)
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key, substitute(inner, [...at, key])]),
      );
    if (at.at(-1) === 'password' && !/^\$\{\w+\}$/.test(String(value)))
      return fault(at, 'Secrets come from the environment: write ${NAME} here.');
    if (typeof value !== 'string') return value;
    if (/^(url|webhook|schemaRegistry)$/.test(String(at.at(-1))) && /:\/\/[^$]*@/.test(value))
      fault(at, 'Keep credentials in the environment: write ${NAME} for them.');
    const filled = value.replace(
      /\$\{(\w+)\}/g,
      (_, name: string) => env[name] ?? fault(at, `The environment has no ${name}.`) ?? '',
    );
    return PATHS.includes(String(at.at(-1))) ? resolve(dirname(path), filled) : filled;
  };

  let text = '';
  for await (const chunk of readText(path)) if ((text += chunk).length > LONGEST_CONFIG) break;
  if (text.length > LONGEST_CONFIG) fault([], 'It is longer than 1 MB.');
  const document = parseDocument(faults.length > 0 ? '' : text);
  for (const { code, linePos } of document.errors)
    fault([`line ${linePos?.[0].line}`], `This is not valid YAML (${code}).`);
  finish();
  const raw = parse(CONFIG, substitute(document.toJS(), []), []);
  finish();

  const sources = new Map<string, SourceConfig>();
  for (const [name, source] of Object.entries(raw!.sources)) {
    const url = String(source.url);
    const kind =
      'file' in source
        ? 'file'
        : /^kafka:\/\/[^/]+\/[\w.-]+$/.test(url)
          ? 'kafka'
          : /^(neo4j|bolt)(\+s|\+ssc)?:\/\/./.test(url)
            ? 'neo4j'
            : undefined;
    if (!kind)
      fault(
        ['sources', name],
        'Give a file, or a url such as neo4j://host:7687 or kafka://host:9092/topic.',
      );
    const parsed = kind && parse(SOURCES[kind] as z.ZodType<object>, source, ['sources', name]);
    if (parsed) sources.set(name, { kind, ...parsed } as SourceConfig);
  }
  const checks = Object.entries(raw!.checks).map(
    ([name, { source, check, every, timeout, ...given }]): CheckConfig => {
      const options = { ...given, timeoutMs: timeout };
      const from = sources.get(source);
      if (!Object.hasOwn(raw!.sources, source))
        fault(
          ['checks', name, 'source'],
          `There is no such source. Choose one of: ${Object.keys(raw!.sources).join(', ')}.`,
        );
      if (from?.kind === 'kafka' && (from.group || from.read === 'sketch') && !KINDS[check].signed)
        fault(['checks', name, 'check'], 'A sketch only answers balance and factions.');
      if ('seed' in given)
        fault(['checks', name, 'seed'], 'Every run takes a fresh seed. Remove it.');
      try {
        KINDS[check].validate(options as never);
        resolveSettings(options);
      } catch (error) {
        const field = /^(\w+) must|no option "(\w+)"/.exec(messageOf(error));
        fault(['checks', name, ...(field ? [field[1] ?? field[2]!] : [])], messageOf(error));
      }
      return { name, source, kind: check, everyMs: every, options };
    },
  );
  if (checks.length === 0) fault(['checks'], 'Give at least one.');
  finish();
  const [, host = '127.0.0.1', port] = /^(?:\[?(.+?)\]?:)?(\d+)$/.exec(String(raw!.listen))!;
  return {
    host,
    port: Number(port),
    history: raw!.history,
    webhook: raw!.webhook,
    sources,
    checks,
  };
}
