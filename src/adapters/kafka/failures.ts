import { GraphsondeError, messageOf } from '../../core/errors.js';

/** An error and its causes. kafkajs wraps the real one when its retries run out. */
function chainOf(error: unknown): (Error & { type?: string })[] {
  return error instanceof Error ? [error, ...chainOf(error.cause)] : [];
}

/** Whether the error or one of its causes has such a name or protocol type. */
export function isKind(error: unknown, kinds: RegExp): boolean {
  return chainOf(error).some(({ name, type }) => kinds.test(name) || kinds.test(type ?? ''));
}

/** kafkajs's error as one that names the cause and the fix. */
export function explainFailure(error: unknown): GraphsondeError {
  if (error instanceof GraphsondeError) return error;
  const detail = messageOf(chainOf(error).at(-1) ?? error)
    .split('\n')[0]!
    .slice(0, 200);
  const options = { cause: error };
  const own = chainOf(error).find((one) => one instanceof GraphsondeError);
  if (own) return own;
  if (
    /certificate required|bad certificate|certificate unknown|unknown ca/i.test(
      chainOf(error).map(messageOf).join(),
    )
  )
    return new GraphsondeError(
      'KAFKA_AUTH',
      'Kafka wants a client certificate that it trusts. Give one with --tls-cert and --tls-key.',
      options,
    );
  if (isKind(error, /SASL|AUTHORIZATION_FAILED/)) {
    return new GraphsondeError(
      'KAFKA_AUTH',
      `Kafka refused this user (${detail}). Check the SASL mechanism, KAFKA_USERNAME, KAFKA_PASSWORD and the user's ACLs.`,
      options,
    );
  }
  if (isKind(error, /Connection|Timeout|BrokerNotFound|NoBrokerAvailable|LEADER/)) {
    return new GraphsondeError(
      'KAFKA_UNREACHABLE',
      `Cannot reach Kafka (${detail}). Check that it runs, its address and advertised listeners, and whether it needs TLS, a certificate authority or SASL.`,
      options,
    );
  }
  return new GraphsondeError(
    'KAFKA_REQUEST',
    `Kafka failed a request (${detail}). Check the broker's log.`,
    options,
  );
}
