// The options that leave parts of a graph out, or make another graph from it.
import { GraphsondeError } from '../core/errors.js';
import { custom, number, text, texts } from '../core/option-types.js';
import { isGiven, withDefault, type OptionsOf, type Resolved } from '../core/options.js';
import { counted, grouped } from '../core/words.js';
import type { SourceDescription } from './types.js';

export const WEIGHT = text({
  chooses: 'weight',
  flag: '--weight <name>',
  help: "the property, column or field with each edge's weight",
  weights: true,
  once: true,
});

export const SHAPING_OPTIONS = {
  /** Leaves out these vertices, by name. */
  exclude: custom<readonly (string | number)[]>(Array.isArray, 'an array of names', {
    chooses: 'exclude',
    flag: '--exclude <vertex>',
    help: 'leave out this vertex (repeatable)',
    list: true,
    read: (written) => [written].flat(),
  }),
  /** Leaves out the vertices that have any of these labels. */
  excludeLabels: texts({
    chooses: 'exclude-label',
    flag: '--exclude-label <label>',
    field: 'excludeLabel',
    help: 'leave out vertices with this label (repeatable)',
  }),
  /** Leaves out the edges of these types. */
  excludeTypes: texts({
    chooses: 'exclude-type',
    flag: '--exclude-type <type>',
    field: 'excludeType',
    help: 'leave out edges of this type (repeatable)',
  }),
  /** Leaves out the vertices that have more neighbours than this, once all else has been left out. */
  dropHubs: number(
    { min: 1, max: 9_999_999, whole: true },
    {
      chooses: 'drop-hubs',
      flag: '--drop-hubs <degree>',
      help: 'leave out vertices with more neighbours than this',
    },
  ),
  /** Links the other vertices where they share a neighbour with this label. How many they share is the link's weight. */
  through: text({
    chooses: 'through',
    flag: '--through <label>',
    help: 'link vertices that share a neighbour with this label',
    once: true,
  }),
  /** With `through`, a shared neighbour of more vertices than this links none of them. Default 1,000. */
  throughCap: withDefault(
    1000,
    number(
      { min: 2, max: 100_000, whole: true },
      {
        chooses: 'through-cap',
        flag: '--through-cap <n>',
        help: 'with --through, skip a shared neighbour that has more neighbours than this',
      },
    ),
  ),
  /** What holds each edge's weight. Parallel edges add up. */
  weight: WEIGHT,
};

export interface ShapingOptions extends OptionsOf<typeof SHAPING_OPTIONS> {}
export type Shaping = Resolved<typeof SHAPING_OPTIONS>;

/** What the weights of `through` are. */
export const SHARED_COUNT = { name: 'shared neighbours', asked: false };

export function isShaped(options: ShapingOptions): boolean {
  return Object.keys(SHAPING_OPTIONS).some(
    (key) => key !== 'throughCap' && isGiven(options, [key]),
  );
}

/** For `info`. */
export function shapingDetails(shaping: Shaping): SourceDescription['details'] {
  const { exclude, excludeLabels, excludeTypes, dropHubs, through, throughCap, weight } = shaping;
  return {
    ...(exclude?.length && { excluded: exclude.join(', ') }),
    ...(excludeLabels?.length && { excludedLabels: excludeLabels.join(', ') }),
    ...(excludeTypes?.length && { excludedTypes: excludeTypes.join(', ') }),
    ...(dropHubs && { hubsDroppedAbove: dropHubs }),
    ...(through !== undefined && { through, throughCap }),
    ...(weight !== undefined && { weight }),
  };
}

export function skippedWarning(
  count: number,
  { through, throughCap }: Shaping,
  atLeast: boolean = false,
): string[] {
  if (count === 0) return [];
  return [
    `${atLeast ? 'At least ' : ''}${counted(count, `${through} node has`, `${through} nodes have`)} more than ${grouped(throughCap)} neighbours, and linked none of them. Raise --through-cap to count those too.`,
  ];
}

export function notExcludable(name: string): GraphsondeError {
  return new GraphsondeError(
    'UNKNOWN_VERTEX',
    `The graph has no vertex ${JSON.stringify(name)} to exclude. Names are exact text; in Neo4j they are node ids unless --id-property is given.`,
  );
}
