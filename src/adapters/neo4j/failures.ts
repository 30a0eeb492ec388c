import { GraphsondeError, messageOf, type ErrorCode } from '../../core/errors.js';

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '');
}

/** A driver's error as one that names the cause and the fix. */
export function explainFailure(error: unknown, database: string | undefined): GraphsondeError {
  if (error instanceof GraphsondeError) return error;
  const code = codeOf(error);
  const detail = messageOf(error);
  const failure = (ours: ErrorCode, message: string): GraphsondeError =>
    new GraphsondeError(ours, message, { cause: error });

  if (/Security\.(Unauthorized|AuthenticationRateLimit)/.test(code)) {
    return failure(
      'NEO4J_AUTH',
      'Neo4j refused the user name or password. Check them; the command line takes them from NEO4J_USERNAME and NEO4J_PASSWORD.',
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
  return failure(
    'NEO4J_QUERY',
    `Neo4j failed a query (${code}): ${firstLine(detail)} graphsonde needs Neo4j 5.26 or later.`,
  );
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
