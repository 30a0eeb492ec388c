import { resolve } from 'node:path';
import { codeOf, messageOf } from '../core/errors.js';
import { readNumber, text } from '../core/option-types.js';
import type { Env, Option, Schema } from '../core/options.js';
import { OptionError } from '../core/validate.js';
import { isObject, type Fields } from '../io/json.js';
import type { Given } from '../runner/job.js';
import type { YamlFile } from './yaml.js';

export type Path = readonly string[];

/** Reads parts of a config by their schemas. It collects every fault, by its field and never by its value. */
export class FieldReader {
  readonly faults: string[] = [];

  /** Paths are relative to `folder`. */
  constructor(
    private readonly folder: string,
    private readonly env: Env,
    private readonly lineOf: YamlFile['lineOf'],
  ) {}

  fault(at: Path, problem: string): undefined {
    const line = this.lineOf(at);
    this.faults.push(`  ${at.join('.') || 'the file'}: ${problem}${line ? ` (line ${line})` : ''}`);
    return undefined;
  }

  /** Reports what was thrown, at the option that it blames or else at `at`. */
  thrown(at: Path, error: unknown, schema: Schema = {}): undefined {
    // The config is not at fault for what is stored.
    if (codeOf(error).startsWith('STATE_')) throw error;
    if (!(error instanceof OptionError)) return this.fault(at, messageOf(error));
    const field = error.option && (schema[error.option]?.field || error.option);
    return this.fault(field && field !== at.at(-1) ? [...at, field] : at, error.rule);
  }

  /** The fields of a mapping; none, and a fault, for anything else. */
  mapping(value: unknown, at: Path): Fields {
    if (isObject(value) && !Array.isArray(value)) return value;
    return this.fault(at, 'Give a mapping of names to values.') ?? {};
  }

  /** An option may be written under its `field`, with units, or under its own name, as the library takes it. */
  read(schema: Schema, value: unknown, at: Path): Given {
    const fields = this.mapping(value, at);
    const options: Record<string, unknown> = {};
    const files: Record<string, string> = {};
    const offered = Object.entries(schema).filter(
      ([, { field, read, fields: inner, fromFile }]) =>
        field !== false && (read ?? inner ?? fromFile),
    );
    for (const [name, written] of Object.entries(fields)) {
      const here = [...at, name];
      const [key, option] =
        offered.find(
          ([own, { field, read }]) => name === (field ?? own) || (read && name === own),
        ) ?? [];
      if (!key || !option) {
        const known = offered.map(([own, { field }]) => field ?? own).join(', ');
        this.fault(
          at[0] === 'checks' ? here : at,
          `There is no option "${name}". It takes: ${known}.`,
        );
      } else if (option.fields) {
        options[key] = this.read(option.fields, written, here).options;
      } else if (option.fromFile && !(option.argument && Array.isArray(written))) {
        const path = this.valueOf(text({ path: true }), written, here);
        if (typeof path === 'string') files[key] = path;
      } else {
        options[key] = this.valueOf(
          name !== key || !option.field || !option.show ? option : { ...option, read: readNumber },
          written,
          here,
        );
      }
    }
    for (const [key, option] of offered) {
      if (
        option.presence === 'required' &&
        !option.argument &&
        !(key in options) &&
        fields === value
      )
        this.checked(option, undefined, [...at, option.field || key]);
    }
    return { options, files };
  }

  private valueOf(option: Option, written: unknown, at: Path): unknown {
    if (option.secret === 'value' && !/^\$\{\w+\}$/.test(String(written)))
      return this.fault(at, 'Secrets come from the environment: write ${NAME} here.');
    if ((option.secret === 'url' || option.path) && /:\/\/[^$]*@/.test(String(written)))
      return this.fault(at, 'Keep credentials in the environment: write ${NAME} for them.');
    const faults = this.faults.length;
    const filled = this.filled(written, at);
    if (this.faults.length > faults) return undefined;
    if (filled === '') return this.fault(at, 'It is empty. Give a value, or remove the field.');
    try {
      const value = option.read!(filled);
      return this.checked(
        option,
        option.path && typeof value === 'string' && !/^[a-z][a-z\d+]+:\/\//i.test(value)
          ? resolve(this.folder, value)
          : value,
        at,
      );
    } catch (error) {
      return this.thrown(at, error);
    }
  }

  private checked(option: Option, value: unknown, at: Path): unknown {
    try {
      return option.check(value, at.at(-1)!);
    } catch (error) {
      return this.thrown(at, error);
    }
  }

  private filled(value: unknown, at: Path): unknown {
    if (Array.isArray(value)) return value.map((inner) => this.filled(inner, at));
    if (typeof value !== 'string') return value;
    return value.replace(
      /\$\{(\w+)\}/g,
      (_, name: string) =>
        this.env[name] ?? this.fault(at, `The environment has no ${name}.`) ?? '',
    );
  }
}
