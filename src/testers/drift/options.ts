import { GraphsondeError } from '../../core/errors.js';
import { duration, number, opaque } from '../../core/option-types.js';
import { isGiven, withDefault, type Files, type OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { CHECK_OPTIONS } from '../options.js';
import { checkReplaceable, parseBaseline, type Baseline } from './baseline.js';

export const DEFAULT_TOLERANCE = 0.01;

export type OnBaseline = (baseline: Baseline) => void | Promise<void>;

/** A baseline that looks after itself. */
export interface KeptBaseline {
  /** Undefined until one has been saved. */
  readonly baseline: Baseline | undefined;
  readonly save: OnBaseline;
}

const writerOf =
  (path: string, files: Files): OnBaseline =>
  (baseline) =>
    files.write(path, `${JSON.stringify(baseline)}\n`);

const AGE = duration(
  { min: 0 },
  {
    flag: '--rolling <time>',
    field: 'rolling',
    help: 'renew the baseline of --keep at this age, or always, unless the graph has changed',
  },
);

export const DRIFT_OPTIONS = {
  /** Receives a baseline of the graph as it is now, unless a comparison has found it changed. */
  onBaseline: opaque<OnBaseline>({
    flag: '--save <file>',
    field: false,
    help: 'write a baseline of the graph; after a comparison, only if it found no change',
    fromFile: async (path, files) => {
      checkReplaceable(await files.readIfPresent(path), path);
      return writerOf(path, files);
    },
  }),
  /** A baseline to compare the graph with. */
  baseline: opaque<Baseline>({
    flag: '--baseline <file>',
    field: false,
    help: 'compare the graph with this baseline',
    fromFile: async (path, files) => {
      const text = await files.readIfPresent(path);
      if (text !== undefined) return parseBaseline(text, path);
      throw new GraphsondeError(
        'FILE_UNREADABLE',
        `The baseline ${path} does not exist. Make it with drift --save.`,
      );
    },
  }),
  /** An earlier graph to compare it with, instead of a baseline. */
  against: opaque<NeighborOracle>({
    flag: '--against <source>',
    help: 'compare the graph with an earlier graph, which is read with the same flags',
    opensSource: true,
  }),
  /** Compares the graph with its baseline, or saves one if there is none yet. */
  keep: opaque<KeptBaseline>({
    flag: '--keep <file>',
    field: 'baseline',
    help: 'compare the graph with this baseline, or write it if it does not exist',
    keptAs: '.baseline.json',
    rewritten: (options) => isGiven(options, ['rollingMs']),
    fromFile: async (path, files) => {
      const text = await files.readIfPresent(path);
      return {
        baseline: text === undefined ? undefined : parseBaseline(text, path),
        save: writerOf(path, files),
      };
    },
  }),
  /** Renews the kept baseline once it is this old, unless the graph has changed. By default it is fixed. */
  rollingMs: {
    ...AGE,
    read: (written: unknown) =>
      written === false
        ? Infinity
        : [true, 'always'].includes(written as string)
          ? 0
          : AGE.read!(written),
  },
  /** The change that is allowed in each figure. Default 0.01. A baseline that is saved with less holds a larger sample. */
  tolerance: withDefault(
    DEFAULT_TOLERANCE,
    number(
      { min: 0, below: 1 },
      { flag: '--tolerance <share>', help: 'the change to allow in each figure' },
    ),
  ),
  /** The same graph, opened with signs, for one in which only some edges have a sign. */
  signed: opaque<NeighborOracle>(),
  /** The same for `against`. */
  againstSigned: opaque<NeighborOracle>(),
  ...CHECK_OPTIONS,
};

export interface DriftOptions extends OptionsOf<typeof DRIFT_OPTIONS> {}

export function checkDriftOptions({
  onBaseline,
  baseline,
  against,
  keep,
  rollingMs,
}: DriftOptions): void {
  const earlier = [baseline, against, keep].filter((one) => one !== undefined).length;
  if (earlier === 0 && !onBaseline)
    throw invalidOption(
      'Write a baseline with --save FILE, and later compare the graph with it by --baseline FILE.',
    );
  if (earlier > 1) throw invalidOption('Give only one of --baseline, --against and --keep.');
  if (rollingMs !== undefined && !keep)
    throw invalidOption('--rolling renews the baseline of --keep. Add that.');
}
