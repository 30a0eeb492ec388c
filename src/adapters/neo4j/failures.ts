import { GraphsondeError, messageOf, type ErrorCode } from '../../core/errors.js';

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '');
}

/** Whether trying again may help. It goes by codes, as a caller's copy of the driver has error classes of its own. */
export function isPassing(error: unknown): boolean {
  const code = codeOf(error);
  if (/Transaction\.(Terminated|LockClientStopped)|Memory/.test(code)) return false;
  // Reads are read-committed, so a node can be deleted under a running query.
  const passing =
    /^(ServiceUnavailable|SessionExpired)$|\.TransientError\.|EntityNotFound$|AuthorizationExpired$/;
  return passing.test(code) || /acquisition timed out/.test(messageOf(error));
}

/** A driver's error as one that names the cause and the fix. `agent` is what the server calls itself. */
export function explainFailure(
  error: unknown,
  database: string | undefined,
  agent?: string,
): GraphsondeError {
  if (error instanceof GraphsondeError) return error;
  const code = codeOf(error);
  const detail = messageOf(error);
  const failure = (ours: ErrorCode, message: string): GraphsondeError =>
    new GraphsondeError(ours, message, { cause: error });

  if (/Security\.(Unauthorized|AuthenticationRateLimit)/.test(code)) {
    return failure(
      'NEO4J_AUTH',
      'Neo4j refused the credentials. Check them; the command line takes NEO4J_USERNAME and NEO4J_PASSWORD, NEO4J_TOKEN, or --credentials.',
    );
  }
  if (code.includes('.Security.')) {
    return failure(
      'NEO4J_AUTH',
      `Neo4j refused this user. Check its rights and credentials. ${firstLine(detail)}`,
    );
  }
  if (code.includes('DatabaseNotFound')) {
    return failure('NEO4J_UNKNOWN_DATABASE', `Neo4j has no database ${JSON.stringify(database)}.`);
  }
  if (code.includes('TransactionTimedOut')) {
    return timedOut(error);
  }
  if (
    code === 'ServiceUnavailable' ||
    code === 'SessionExpired' ||
    /acquisition timed out/.test(detail)
  ) {
    const why =
      /ECONN\w+|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ETIMEDOUT|No routing servers available/.exec(
        detail,
      )?.[0];
    return failure(
      'NEO4J_UNREACHABLE',
      `Cannot reach Neo4j (${why ?? firstLine(detail)}). Check that it runs, that the URL has its host and Bolt port (usually 7687), and that the scheme matches its encryption: neo4j+s:// with TLS, neo4j:// without.`,
    );
  }
  const [, major = NaN, minor = NaN] = /(\d+)\.(\d+)/.exec(agent ?? '')?.map(Number) ?? [];
  const old = major < 5 || (major === 5 && minor < 26 && !agent?.includes('aura'));
  const fix = old
    ? `The server is ${agent}, and graphsonde needs 5.26 or later.`
    : "Neo4j's debug.log may say more.";
  return failure('NEO4J_QUERY', `Neo4j failed a query (${code}): ${firstLine(detail)} ${fix}`);
}

export function timedOut(cause?: unknown): GraphsondeError {
  return new GraphsondeError(
    'NEO4J_TIMEOUT',
    'A query ran past its time limit. Try again when Neo4j is less busy, lower the batch size, or raise the query timeout.',
    { cause },
  );
}

function firstLine(text: string): string {
  return text.split('\n')[0]!.slice(0, 300);
}
