import type { Oracle } from '../oracle/types.js';
import type { Follower } from '../streaming/follower.js';
import type { SourceConfig } from './config.js';

type Of<Kind> = Omit<Extract<SourceConfig, { kind: Kind }>, 'kind'>;

/** A source as the monitor uses it. Every run gets the graph as it is then, with nothing cached. */
export interface Source {
  open(signed: boolean, signal: AbortSignal): Promise<Oracle & { close?: () => Promise<void> }>;
  /** Offsets not read yet, for a topic. */
  lag?(): number | undefined;
  close?(): Promise<void>;
}

/** `anySigned`: whether any check on the source needs signs. A topic is followed only once. */
export function sourceOf({ kind, ...config }: SourceConfig, anySigned: boolean): Source {
  if (kind === 'kafka') return followed(config as Of<'kafka'>, anySigned);
  if (kind === 'neo4j') {
    const { queryTimeout, signs = {}, ...rest } = config as Of<'neo4j'>;
    return {
      open: async (signed, signal) => {
        const { openNeo4j } = await import('../adapters/neo4j/open.js');
        return openNeo4j({
          ...rest,
          queryTimeoutMs: queryTimeout,
          signs: signed ? signs : undefined,
          signal,
        });
      },
    };
  }
  const { file, signs = {}, ...rest } = config as Of<'file'>;
  return {
    open: async (signed) => {
      const { readGraph } = await import('../adapters/file/read-graph.js');
      return readGraph(file, { ...(rest as object), signs: signed ? signs : undefined });
    },
  };
}

function followed(
  { url, tls, tlsCa, sasl, username, password, window, memory, signs, ...rest }: Of<'kafka'>,
  anySigned: boolean,
): Source {
  let follower: Follower | undefined;
  return {
    open: async (_signed, signal) => {
      const [{ clientOptionsFor }, { followKafka }] = await Promise.all([
        import('../adapters/kafka/address.js'),
        import('../adapters/kafka/follow.js'),
      ]);
      follower ??= await followKafka({
        ...(await clientOptionsFor(url, { tls, tlsCa, sasl, username, password })),
        ...rest,
        windowMs: window,
        memoryBytes: memory,
        signs: anySigned ? (signs ?? {}) : undefined,
      });
      await follower.caughtUp(signal);
      return follower.graph();
    },
    lag: () => follower?.status().lag,
    close: async () => follower?.close(),
  };
}
