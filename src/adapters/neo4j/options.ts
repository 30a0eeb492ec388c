import type { Driver } from 'neo4j-driver';
import { duration, group, number, opaque, text } from '../../core/option-types.js';
import { withDefault, type OptionsOf } from '../../core/options.js';
import {
  SELECTION_OPTIONS,
  SIGN_PROPERTY,
  SIGN_TYPE_OPTIONS,
} from '../../oracle/property-graph.js';
import { SIGN_OPTIONS } from '../../oracle/sign-reader.js';

/** The command line takes these from the same variables as cypher-shell. */
export const LOGIN_OPTIONS = {
  /** Default "neo4j". */
  username: text({ env: 'NEO4J_USERNAME' }),
  password: text({ env: 'NEO4J_PASSWORD', secret: 'value' }),
  /** Default: the user's home database. */
  database: text({
    flag: '--database <name>',
    help: 'default: NEO4J_DATABASE, or the home database',
    env: 'NEO4J_DATABASE',
  }),
};

/** Either `driver`, or `url` with its credentials. */
export const CONNECTION_OPTIONS = {
  /** A driver that the caller owns. It is never closed. */
  driver: opaque<Driver>(),
  url: text({ field: false }),
  ...LOGIN_OPTIONS,
  /** The server ends a query after this long. Default 30 s. */
  queryTimeoutMs: withDefault(
    30_000,
    duration(
      { min: 1, max: 86_400_000 },
      {
        flag: '--query-timeout <time>',
        field: 'queryTimeout',
        help: 'the time limit of each query',
      },
    ),
  ),
};

const NEO4J_SIGN_OPTIONS = {
  ...SIGN_OPTIONS,
  /** The relationship property that holds the sign. Default "sign". */
  property: SIGN_PROPERTY,
  ...SIGN_TYPE_OPTIONS,
};

/** Either a property, or the two lists of types. */
export interface Neo4jSignOptions extends OptionsOf<typeof NEO4J_SIGN_OPTIONS> {}

export const NEO4J_OPTIONS = {
  ...CONNECTION_OPTIONS,
  ...SELECTION_OPTIONS,
  /** The most relationships that are read for one node. Default 10,000. */
  maxDegree: withDefault(
    10_000,
    number(
      { min: 1, max: 10_000_000, whole: true },
      { flag: '--max-degree <n>', help: 'the most relationships read for one node' },
    ),
  ),
  /** Reads signs too. */
  signs: group<Neo4jSignOptions>(NEO4J_SIGN_OPTIONS),
  /** Aborts the opening. */
  signal: opaque<AbortSignal>(),
};

export interface ConnectionOptions extends OptionsOf<typeof CONNECTION_OPTIONS> {}
export interface Neo4jOptions extends OptionsOf<typeof NEO4J_OPTIONS> {}
