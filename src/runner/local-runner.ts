import { statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Followed, OpenOracle, SourceDefinition } from '../adapters/definition.js';
import { aborted } from '../core/errors.js';
import { pickOptions, type Schema } from '../core/options.js';
import { freshSeed } from '../core/random.js';
import { LONGEST_TIMER_MS, untilAborted } from '../core/waiting.js';
import { optionFiles } from '../io/option-files.js';
import type { Progress } from '../oracle/meter.js';
import type { Oracle } from '../oracle/types.js';
import type { CheckDefinition, CheckResult } from '../testers/definition.js';
import { CHECK_OPTIONS } from '../testers/options.js';
import { explainAllocation, outOfTime } from './failures.js';
import {
  checkNeeds,
  prepareOptions,
  progressText,
  readsSigns,
  type Controls,
  type Given,
  type Job,
  type Runner,
  type SourceChoice,
} from './job.js';
import { named, type Registry } from './registry.js';
import { openWithSignsIfAny, type Views } from './signs.js';

export interface Host {
  stdin(): Readable;
  /** Told the time limit when a reading starts, and nothing when it ends, so that it can enforce the limit. */
  onDeadline?(ms: number | undefined): void;
}

/** Opens the source and runs the check, in this process. */
export class LocalRunner implements Runner {
  private following: Promise<Followed> | undefined;
  private followed: Followed | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly host: Host,
  ) {}

  async run(job: Job, controls: Controls): Promise<CheckResult> {
    const check = named(this.registry.checks, job.check);
    const source = named(this.registry.sources, job.source.kind);
    checkNeeds(check, job.options, source, job.source);
    const { signal, onProgress } = controls;
    const { stdin } = this.host;
    const { timeoutMs } = pickOptions({ timeoutMs: CHECK_OPTIONS.timeoutMs }, job.options);
    const inTime = <T>(read: (signal: AbortSignal) => Promise<T>): Promise<T> =>
      this.within(timeoutMs, signal, read);
    const opened: OpenOracle[] = [];
    try {
      const options = await inTime((limit) =>
        prepareOptions(check, job, optionFiles(stdin, limit)),
      );
      // The seed is drawn now, as the source may need it too.
      if ('seed' in check.options) options.seed ??= freshSeed();
      const open = (signs: boolean): Promise<Oracle> =>
        inTime(async (limit) => {
          if (job.source.follow) return (await this.follow(source, job.source)).graph(limit);
          const opening = {
            signal: limit,
            timeoutMs,
            checkOptions: options,
            stdin,
            onProgress: (text: string) => onProgress?.(text),
          };
          const oracle = await source.open(
            job.source.address,
            withSigns(source.options, job.source, signs),
            opening,
          );
          opened.push(oracle);
          return oracle;
        });
      const [graph, signed]: Views = looksForSigns(check, source, job.source)
        ? await openWithSignsIfAny(open)
        : [await open(readsSigns(check, job.source))];
      if ('signal' in check.options) options.signal = signal;
      if ('onProgress' in check.options && onProgress)
        options.onProgress = (progress: Progress): void => onProgress(progressText(progress));
      return await check.run(graph, options, signed);
    } catch (error) {
      throw explainAllocation(error);
    } finally {
      for (const oracle of opened) await oracle.close?.();
    }
  }

  lag(): number | undefined {
    return this.followed?.lag();
  }

  async close(): Promise<void> {
    await (await this.following?.catch(() => undefined))?.close();
  }

  /** A start that outlasts a run's time limit goes on, and serves the next run. One that fails is tried again. */
  private follow(source: SourceDefinition, choice: SourceChoice): Promise<Followed> {
    const { options, start } = source.following!;
    return (this.following ??= start(
      choice.address,
      withSigns(options, choice, choice.follow!.signs),
    ).then(
      (followed) => (this.followed = followed),
      (error: unknown) => {
        this.following = undefined;
        throw error;
      },
    ));
  }

  /** Ends when the time is up or `stop` fires, even if `read` ignores its signal. */
  private async within<T>(
    timeoutMs: number | undefined,
    stop: AbortSignal,
    read: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const limit = new AbortController();
    const giveUp = (): void => limit.abort();
    const ms = timeoutMs !== undefined && timeoutMs <= LONGEST_TIMER_MS ? timeoutMs : undefined;
    const timer = ms === undefined ? undefined : setTimeout(giveUp, ms);
    stop.addEventListener('abort', giveUp);
    this.host.onDeadline?.(ms);
    try {
      stop.throwIfAborted();
      return await untilAborted(read(limit.signal), limit.signal);
    } catch (error) {
      throw stop.aborted ? aborted(stop) : limit.signal.aborted ? outOfTime() : error;
    } finally {
      clearTimeout(timer);
      stop.removeEventListener('abort', giveUp);
      this.host.onDeadline?.(undefined);
    }
  }
}

function withSigns(schema: Schema, { options }: SourceChoice, signs: boolean): Given['options'] {
  return 'signs' in schema
    ? { ...options, signs: signs ? (options.signs ?? {}) : undefined }
    : options;
}

/** Looking for signs may take a second reading, which a pipe or a followed source cannot give. */
function looksForSigns(
  check: CheckDefinition,
  source: SourceDefinition,
  choice: SourceChoice,
): boolean {
  if (check.optionalSigns !== 'if-any' || choice.signs || choice.follow) return false;
  // Weighted edges, and links through a shared neighbour, have no signs.
  if (choice.options.weight !== undefined || choice.options.through !== undefined) return false;
  return (
    source.capabilities.includes('signs') && (source.schemes.length > 0 || !isPipe(choice.address))
  );
}

function isPipe(path: string): boolean {
  try {
    return path === '-' || !statSync(path).isFile();
  } catch {
    return false;
  }
}
