import type { Command } from 'commander';
import { clientOptionsFor, type Access } from '../../adapters/kafka/address.js';
import type { ClientOptions } from '../../adapters/kafka/client.js';
import type { KafkaOptions, KafkaOracle } from '../../adapters/kafka/open.js';
import { percent } from '../../testers/words.js';
import { flagsOf } from '../flags.js';
import type { Io } from '../terminal.js';
import { bytes, milliseconds, number } from '../values.js';
import { KAFKA, KAFKA_ACCESS, NEO4J_MODEL, type Opening } from './kinds.js';
import type { ModelFlags } from './neo4j.js';

type Flags = Pick<KafkaOptions, 'read' | 'sketchEdges' | 'maxBadShare' | 'schemaRegistry'> &
  Partial<Record<`${'source' | 'target' | 'sign' | 'id' | 'op' | 'time'}Field`, string>> & {
    readonly memory?: number;
    readonly window?: number;
  };

export function addKafkaFlags(command: Command, signed: boolean): void {
  command
    .optionsGroup(KAFKA)
    .option('--read <way>', 'auto, snapshot, replay or sketch (auto)')
    .option('--memory <size>', 'the most that a snapshot may hold (1GB)', bytes)
    .option(
      '--window <time>',
      'only edges this close to the newest event, such as 7d',
      milliseconds,
    )
    .option('--schema-registry <url>', 'for Avro; default: SCHEMA_REGISTRY_URL')
    .option('--max-bad-share <share>', 'the share of unreadable messages to bear (0.05)', number);
  for (const field of ['source', 'target', ...(signed ? ['sign'] : []), 'id', 'op', 'time']) {
    command.option(`--${field}-field <path>`, `where an event has it (${field})`);
  }
  if (signed) command.option('--sketch-edges <n>', 'the size of a sketch (100000)', number);
  addAccessFlags(command);
}

export function addAccessFlags(command: Command): Command {
  return command
    .optionsGroup(KAFKA_ACCESS)
    .option('--tls', 'connect with TLS')
    .option('--tls-ca <file>', 'and trust this certificate authority')
    .option(
      '--sasl <mechanism>',
      'plain, scram-sha-256 or scram-sha-512, with KAFKA_USERNAME and KAFKA_PASSWORD',
    );
}

export function accessTo(url: string, command: Command, { env }: Io): Promise<ClientOptions> {
  return clientOptionsFor(url, {
    ...flagsOf<Access>(command, KAFKA_ACCESS),
    username: env.KAFKA_USERNAME,
    password: env.KAFKA_PASSWORD,
  });
}

export async function openTopic({
  address,
  command,
  terminal,
  signs,
  seed,
  signal,
}: Opening): Promise<KafkaOracle> {
  terminal.progress('connecting to Kafka');
  const { openKafka } = await import('../../adapters/kafka/open.js');
  const flags = flagsOf<Flags & ModelFlags>(command, KAFKA, NEO4J_MODEL);
  return openKafka({
    ...(await accessTo(address, command, terminal.io)),
    read: flags.read,
    format: command.getOptionValue('format') as KafkaOptions['format'],
    memoryBytes: flags.memory,
    windowMs: flags.window,
    sketchEdges: flags.sketchEdges,
    maxBadShare: flags.maxBadShare,
    schemaRegistry: flags.schemaRegistry ?? terminal.io.env.SCHEMA_REGISTRY_URL,
    fields: {
      source: flags.sourceField,
      target: flags.targetField,
      sign: flags.signField ?? flags.signProperty,
      id: flags.idField,
      op: flags.opField,
      time: flags.timeField,
    },
    label: flags.label,
    types: flags.type,
    idProperty: flags.idProperty,
    signs: signs && {
      ...signs,
      positiveTypes: flags.positiveType,
      negativeTypes: flags.negativeType,
    },
    missing: command.getOptionValue('missing') as KafkaOptions['missing'],
    seed,
    signal,
    onProgress: (share) => terminal.progress(`reading the topic: ${percent(share)}`),
  });
}
