/** Every code is stable: programs may match on it. `docs/cli.md` says what each one means. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_GRAPH'
  | 'EMPTY_GRAPH'
  | 'NO_SIGNS'
  | 'INVALID_SIGN'
  | 'ABORTED'
  | 'ADAPTER_CONTRACT'
  | 'LIMIT_EXCEEDED'
  | 'FILE_UNREADABLE'
  | 'FILE_UNWRITABLE'
  | 'FILE_ENCODING'
  | 'FILE_FORMAT'
  | 'FILE_MALFORMED'
  | 'NEO4J_AUTH'
  | 'NEO4J_UNREACHABLE'
  | 'NEO4J_UNKNOWN_DATABASE'
  | 'NEO4J_UNKNOWN_LABEL'
  | 'NEO4J_UNKNOWN_TYPE'
  | 'NEO4J_ID_PROPERTY'
  | 'NEO4J_NOT_EMPTY'
  | 'NEO4J_TIMEOUT'
  | 'NEO4J_QUERY';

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
