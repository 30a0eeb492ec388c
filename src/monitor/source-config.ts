import { text } from '../core/option-types.js';
import { isGiven, leavesOf } from '../core/options.js';
import type { SourceChoice } from '../runner/job.js';
import { sourceAt, urlExamples, type Registry } from '../runner/registry.js';
import type { FieldReader, Path } from './fields.js';

const ADDRESS_FIELDS = { file: text({ path: true }), url: text({ secret: 'url' }) };

/** Undefined if it has a fault. */
export async function sourceFrom(
  reader: FieldReader,
  registry: Registry,
  value: unknown,
  at: Path,
): Promise<SourceChoice | undefined> {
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
    if (reader.faults.length > faults) return undefined;
    await source.following?.validate(address, options);
    const asked = leavesOf((source.following ?? source).options).some(
      ({ keys, option }) => option.signs === 'asks' && isGiven(options, keys),
    );
    const signs = asked || options.signs ? 'asked' : undefined;
    const follow = source.following && { signs: false };
    return { kind: source.name, address, options, signs, follow };
  } catch (error) {
    return reader.thrown(at, error);
  }
}
