/** What a stage can report while it works. */
export interface Update<Found> {
  /** Facts that are now known. They stand in the result even if a budget ends the stage later. */
  readonly found?: Partial<Found>;
  /** Its forecast of the whole run's queries, from which a budget is suggested. */
  readonly likelyQueries?: number;
  readonly warning?: string;
  /** For a stage that goes back to sampling after the whole graph was read. */
  readonly mode?: 'sampled';
}

/**
 * A step of a check. It returns its answer, and yields what it learns on the way; a `Run` collects
 * that. One stage calls another with `yield*`.
 */
export type Stage<Answer, Found = never> = AsyncGenerator<Update<Found>, Answer, undefined>;
