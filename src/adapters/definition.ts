import type { Readable, Writable } from 'node:stream';
import type { Capability, OptionsOf, Schema } from '../core/options.js';
import type { EdgeList } from '../oracle/edge-list.js';
import type { Oracle } from '../oracle/types.js';
import type { FollowerStatus } from '../streaming/follower.js';

/** An oracle that may hold a connection. */
export type OpenOracle = Oracle & { close?(): Promise<void> };

export interface Opening {
  /** Fires when the time is up, or the run is stopped. */
  readonly signal: AbortSignal;
  readonly timeoutMs: number | undefined;
  /** Those of the check, for a source that reads differently for different questions. */
  readonly checkOptions: object;
  stdin(): Readable;
  onProgress(text: string): void;
}

export interface Writing {
  readonly stdout: Writable;
  onProgress(phase: string, done: number, total: number): void;
}

/** How the following of a source goes. */
export type SourceStatus = Omit<FollowerStatus, 'partitions' | 'error'>;

/** A source that is kept open between runs, and keeps itself up to date. */
export interface Followed {
  /** The graph once all that the source holds now has been read. */
  graph(signal: AbortSignal): Promise<Oracle>;
  status(): SourceStatus;
  close(): Promise<void>;
}

/**
 * All that the command line and the monitor know of a source. To add a source, write one of these and
 * list it in `src/runner/sources.ts`. Import its driver inside `open`, so that others do not load it.
 */
export interface SourceDefinition<
  S extends Schema = Schema,
  F extends Schema = Schema,
  W extends Schema = Schema,
> {
  readonly name: string;
  /** Its heading in the help. */
  readonly title: string;
  /** The URL schemes that it takes. The one source without any takes paths. */
  readonly schemes: readonly string[];
  /** An address, for the help and for errors. */
  readonly example: string;
  /** A group named `signs` is passed to `open` only when signs are to be read, and then always. */
  readonly options: S;
  readonly capabilities: readonly Capability[];
  /** The address to use where the user gives none, if its options say where it is. */
  impliedAddress?(options: OptionsOf<S>): string | undefined;
  /** Throws on a malformed address, without connecting. */
  checkAddress?(address: string): unknown;
  open(address: string, options: OptionsOf<S>, opening: Opening): Promise<OpenOracle>;
  /** How the monitor keeps it open. Without this, each run opens it anew. */
  readonly following?: {
    readonly options: F;
    capabilities(options: OptionsOf<F>): readonly Capability[];
    /** Throws on options that are each valid but do not go together, without connecting. */
    validate(address: string, options: OptionsOf<F>): Promise<void>;
    /** Whether its edges have signs, for checks that use any that there are. */
    hasSigns(address: string, options: OptionsOf<F>): Promise<boolean>;
    start(address: string, options: OptionsOf<F>): Promise<Followed>;
  };
  /** How `generate` writes to it. */
  readonly writing?: {
    readonly options: W;
    write(graph: EdgeList, address: string, options: OptionsOf<W>, writing: Writing): Promise<void>;
  };
}

/** Infers the types of a definition's options. */
export function defineSource<S extends Schema, F extends Schema, W extends Schema>(
  definition: SourceDefinition<S, F, W>,
): SourceDefinition<S, F, W> {
  return definition;
}
