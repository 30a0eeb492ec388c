/** Every code is stable: programs may match on it. `docs/cli.md` says what each one means. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_CONFIG'
  | 'INVALID_GRAPH'
  | 'EMPTY_GRAPH'
  | 'NO_SIGNS'
  | 'INVALID_SIGN'
  | 'INVALID_WEIGHT'
  | 'ABORTED'
  | 'TIMEOUT'
  | 'BUDGET_SPENT'
  | 'UNKNOWN_VERTEX'
  | 'ADAPTER_CONTRACT'
  | 'LIMIT_EXCEEDED'
  | 'FILE_UNREADABLE'
  | 'FILE_UNWRITABLE'
  | 'DISK_FULL'
  | 'FILE_ENCODING'
  | 'FILE_FORMAT'
  | 'FILE_MALFORMED'
  | 'NEO4J_AUTH'
  | 'NEO4J_UNREACHABLE'
  | 'NEO4J_UNKNOWN_DATABASE'
  | 'NEO4J_UNKNOWN_LABEL'
  | 'NEO4J_UNKNOWN_TYPE'
  | 'NEO4J_UNKNOWN_PROPERTY'
  | 'NEO4J_ID_PROPERTY'
  | 'NEO4J_NOT_EMPTY'
  | 'NEO4J_TIMEOUT'
  | 'NEO4J_QUERY'
  | 'KAFKA_UNREACHABLE'
  | 'KAFKA_AUTH'
  | 'KAFKA_UNKNOWN_TOPIC'
  | 'KAFKA_NOT_EMPTY'
  | 'KAFKA_OFFSET_GONE'
  | 'KAFKA_BAD_BATCH'
  | 'KAFKA_BAD_MESSAGES'
  | 'KAFKA_STATE_TOPIC'
  | 'KAFKA_REQUEST'
  | 'SCHEMA_REGISTRY'
  | 'LISTEN_FAILED'
  | 'STATE_DAMAGED'
  | 'STATE_MISMATCH'
  | 'STATE_VERSION'
  | 'STATE_IN_USE';

/** The one error type that graphsonde throws. Its message names the cause and the fix. */
export class GraphsondeError extends Error {
  override readonly name: string = 'GraphsondeError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function aborted(signal: AbortSignal): GraphsondeError {
  return new GraphsondeError('ABORTED', 'The run was aborted.', { cause: signal.reason });
}

export function laterFormat(what: string, version: number, known: number): GraphsondeError {
  return new GraphsondeError(
    'STATE_VERSION',
    `${what} has format version ${version}, and this release reads ${known}. It was left as it is; upgrade graphsonde.`,
  );
}

/** Lists what a user could have meant. */
export function offer(names: readonly string[]): string {
  if (names.length === 0) return 'None could be listed; check the name and the rights of the user.';
  const shown = names
    .toSorted()
    .slice(0, 50)
    .map((name) => JSON.stringify(name));
  const more = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  return `Choose one of: ${shown.join(', ')}${more}.`;
}

/** A URL may hold a password, in any characters, before its last @. So may one whose :// is mistyped. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/|\b(?:neo4j|bolt|kafka|https?)[\w+]*[:;/]+)[^\n]*@/gi, '$1***@');
}

/** Like `offer`, but leads with the name that `asked` is most likely a misspelling of. */
export function offerInstead(asked: string, names: readonly string[]): string {
  const letters = (name: string): string[] => [...name.toLowerCase().replace(/[_ -]/g, '')];
  // Swapped letters count for nothing, and a wrong one for two.
  const distance = (name: string): number => {
    const left = letters(asked);
    const extra = letters(name).filter(
      (one) => !left.includes(one) || !left.splice(left.indexOf(one), 1),
    );
    return left.length + extra.length;
  };
  const [nearest] = names.toSorted((a, b) => distance(a) - distance(b));
  const likely = nearest !== undefined && distance(nearest) <= Math.min(2, asked.length / 3);
  return `${likely ? `Did you mean ${JSON.stringify(nearest)}? ` : ''}${offer(names)}`;
}

/** Whether this is a fault of a connection, which often passes by itself. */
export function isPassing(code: string): boolean {
  return /^((KAFKA|NEO4J)_UNREACHABLE|KAFKA_REQUEST|NEO4J_TIMEOUT|SCHEMA_REGISTRY|TIMEOUT)$/.test(
    code,
  );
}

export function codeOf(error: unknown): ErrorCode | 'INTERNAL' {
  return error instanceof GraphsondeError ? error.code : 'INTERNAL';
}

/** What `work` gives, or undefined if it throws. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function isUnwritten(code: string | undefined): boolean {
  return code === 'FILE_UNWRITABLE' || code === 'DISK_FULL';
}
