import protobuf, { type Type } from 'protobufjs';
import { ifPossible } from '../../core/errors.js';
import { isObject } from '../../io/json.js';
import { converterFor } from './logical-types.js';
import type { RegisteredSchema } from './registry.js';
import type { BodyReader } from './schemas.js';

/** Registries leave out the imports that they have built in. */
const BUILT_IN = [
  'syntax = "proto3"; package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }',
  'syntax = "proto3"; package google.type; message Date { int32 year = 1; int32 month = 2; int32 day = 3; }',
];
const WELL_KNOWN = ['any', 'duration', 'empty', 'field_mask', 'struct', 'timestamp', 'wrappers'];

export function protobufReader({ text, references }: RegisteredSchema): BodyReader {
  const root = new protobuf.Root();
  for (const one of [...references, text]) protobuf.parse(one, root, { keepCase: true });
  // A schema may have brought its own copy of these.
  for (const one of BUILT_IN) ifPossible(() => protobuf.parse(one, root, { keepCase: true }));
  for (const name of WELL_KNOWN)
    ifPossible(() => root.addJSON(protobuf.common.get(`google/protobuf/${name}.proto`)!.nested!));
  const own = protobuf.parse(text, { keepCase: true });
  const namespace = own.package ? (own.root.lookup(own.package) as protobuf.Namespace) : own.root;
  const topLevel = typesIn(namespace).map(({ fullName }) => root.lookupType(fullName));
  return ({ body, message, kind }) => {
    const reader = protobuf.Reader.create(body);
    const type =
      typeof message === 'string'
        ? (topLevel.find(({ name }) => name === message.split(/[.$]/).at(-1)) ?? topLevel[0]!)
        : message
          ? byIndexes(protobuf.Reader.create(message), topLevel)
          : (byName(reader, topLevel) ??
            (kind === 'id' ? byIndexes(reader, topLevel, true) : topLevel[0]!));
    return converted(
      type.toObject(type.decode(reader), { longs: String, enums: String, defaults: true }),
      type,
    );
  };
}

function typesIn(namespace: protobuf.Namespace): Type[] {
  return namespace.nestedArray.filter((one) => one instanceof protobuf.Type);
}

/** Confluent's path to the message: how many indexes follow, and then those. None means the first message. */
function byIndexes(
  reader: protobuf.Reader,
  topLevel: readonly Type[],
  nameMayFollow: boolean = false,
): Type {
  let type: Type | undefined;
  for (let count = reader.pos < reader.len ? reader.sint32() : 0; count > 0; count--)
    type = (type ? typesIn(type) : topLevel)[reader.sint32()]!;
  return (nameMayFollow ? byName(reader, topLevel) : undefined) ?? type ?? topLevel[0]!;
}

/** Apicurio puts a small message with the type's name first. The reader only moves if one is there. */
function byName(reader: protobuf.Reader, topLevel: readonly Type[]): Type | undefined {
  const [length = 0, tag, nameLength] = reader.buf.subarray(reader.pos, reader.pos + 3);
  if (tag !== 0x0a || nameLength !== length - 2) return undefined;
  const written = Buffer.from(
    reader.buf.subarray(reader.pos + 3, reader.pos + 1 + length),
  ).toString();
  const type = topLevel.find(({ name }) => name === written);
  if (type) reader.skip(1 + length);
  return type;
}

function converted(record: Record<string, unknown>, type: Type): unknown {
  const name = type.fullName.slice(1);
  if (/^google\.protobuf\.\w+Value$/.test(name) && 'value' in record) return record.value;
  if (name === 'google.protobuf.Timestamp')
    return converterFor('timestamp-nanos', 0)!(
      BigInt(record.seconds as string) * 10n ** 9n + BigInt(record.nanos as number),
    );
  if (name === 'google.type.Date')
    return new Date(Date.UTC(Number(record.year), Number(record.month) - 1, Number(record.day)))
      .toISOString()
      .slice(0, 10);
  const convert = name.includes('.') ? converterFor(name, 0) : undefined;
  if (convert) return convert(record);
  for (const { name: field, resolvedType, repeated, map } of type.fieldsArray) {
    if (resolvedType instanceof protobuf.Type && !repeated && !map && isObject(record[field]))
      record[field] = converted(record[field], resolvedType);
  }
  return record;
}
