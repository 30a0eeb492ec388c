import { duration, group, number, oneOrMore, opaque, text } from '../../core/option-types.js';
import { withDefault, type OptionsOf } from '../../core/options.js';
import {
  SELECTION_OPTIONS,
  SIGN_PROPERTY,
  SIGN_TYPE_OPTIONS,
} from '../../oracle/property-graph.js';
import { SHAPING_OPTIONS } from '../../oracle/shaping.js';
import { SIGN_OPTIONS } from '../../oracle/sign-reader.js';

/** What all copies and versions of the driver have in common. */
export interface AnyDriver {
  session(config: never): object;
}

/** The command line takes these from the same variables as cypher-shell. */
export const LOGIN_OPTIONS = {
  /** Default "neo4j". */
  username: text({ env: 'NEO4J_USERNAME' }),
  password: text({ env: 'NEO4J_PASSWORD', secret: 'value' }),
  /** A bearer token, as for single sign-on, instead of a password. */
  token: text({ env: 'NEO4J_TOKEN', secret: 'value' }),
  /** The file that Aura gives. It has the user and the password, and a URL and a database to fall back on. */
  credentials: text({
    flag: '--credentials <file>',
    help: "Aura's credentials file; the source may then be left out",
    path: true,
  }),
  url: text({ env: 'NEO4J_URI', field: false }),
  /** Default: the user's home database. */
  database: text({
    flag: '--database <name>',
    help: 'the database to read; default: NEO4J_DATABASE, or the home database',
    env: 'NEO4J_DATABASE',
  }),
};

/** Either `driver`, or `url` with its credentials. */
export const CONNECTION_OPTIONS = {
  /** A driver that the caller owns: neo4j-driver or neo4j-driver-lite, 5.8 or later. It is never closed. */
  driver: opaque<AnyDriver>(),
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
  /** How long a read is tried again once the server has answered before. Default 30 s. */
  retryMs: withDefault(30_000, number({ min: 0 }, { field: false })),
  /** The same until it has answered once. Default 1 s, so that a wrong address fails soon. */
  firstRetryMs: withDefault(1000, number({ min: 0 }, { field: false })),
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
  /** Only nodes for which all these hold, such as "continent=EU", "Person.age>=18" or "seen>now-30d". */
  where: oneOrMore({
    chooses: 'where',
    flag: '--where <condition>',
    help: "only nodes for which this holds, as in 'continent=EU' or 'seen>now-30d' (repeatable)",
  }),
  /** The same for relationships. */
  edgeWhere: oneOrMore({
    chooses: 'edge-where',
    flag: '--edge-where <condition>',
    help: "only relationships for which this holds, as in 'distance<500' (repeatable)",
  }),
  ...SHAPING_OPTIONS,
  /** The most relationships that are read for one node. Default 10,000. */
  maxDegree: withDefault(
    10_000,
    number(
      { min: 1, max: 10_000_000, whole: true },
      {
        chooses: 'max-degree',
        flag: '--max-degree <n>',
        help: 'the most relationships read for one node',
      },
    ),
  ),
  /** Reads signs too. */
  signs: group<Neo4jSignOptions>(NEO4J_SIGN_OPTIONS),
  /** Aborts the opening. */
  signal: opaque<AbortSignal>(),
};

export interface ConnectionOptions extends OptionsOf<typeof CONNECTION_OPTIONS> {}
export interface Neo4jOptions extends OptionsOf<typeof NEO4J_OPTIONS> {}
