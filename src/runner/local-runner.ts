import { statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type {
  Followed,
  OpenOracle,
  SourceDefinition,
  SourceStatus,
} from '../adapters/definition.js';
import { aborted } from '../core/errors.js';
import { pickOptions, type Schema } from '../core/options.js';
import { freshSeed } from '../core/random.js';
import { invalidOption } from '../core/validate.js';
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
import { named, sourceAt, type Registry } from './registry.js';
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
      const viewsOf = (choice: SourceChoice): Promise<Views> => {
        const open = (signs: boolean): Promise<Oracle> =>
          inTime(async (limit) => {
            if (choice.follow) return (await this.follow(source, choice)).graph(limit);
            const opening = {
              signal: limit,
              timeoutMs,
              checkOptions: options,
              stdin,
              onProgress: (text: string) => onProgress?.(text),
            };
            const oracle = await source.open(
              choice.address,
              withSigns(source.options, choice, signs),
              opening,
            );
            opened.push(oracle);
            return oracle;
          });
        return looksForSigns(check, source, choice)
          ? openWithSignsIfAny(open)
          : open(readsSigns(check, choice)).then((oracle) => [oracle]);
      };
      for (const [key, { opensSource }] of Object.entries(check.options)) {
        const address = opensSource ? job.files[key] : undefined;
        if (address === undefined) continue;
        if (sourceAt(this.registry, address) !== source)
          throw invalidOption(
            `--${key} takes a source of the same kind. To compare a ${source.name} source with another kind, save a baseline of that.`,
          );
        [options[key], options[`${key}Signed`]] = await viewsOf({ ...job.source, address });
      }
      const [graph, signed] = await viewsOf(job.source);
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

  status(): SourceStatus | undefined {
    return this.followed?.status();
  }

  async close(): Promise<void> {
    await (await this.following?.catch(() => undefined))?.close();
  }

  /** A start that outlasts a run's time limit goes on, and serves the next run. One that fails is tried again. */
  private follow(source: SourceDefinition, choice: SourceChoice): Promise<Followed> {
    const { options, start, hasSigns: findsSigns } = source.following!;
    const begin = async ({ signs }: NonNullable<SourceChoice['follow']>): Promise<Followed> =>
      start(
        choice.address,
        withSigns(
          options,
          choice,
          signs === 'if-any' ? await findsSigns(choice.address, choice.options) : signs,
        ),
      );
    return (this.following ??= begin(choice.follow!).then(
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
