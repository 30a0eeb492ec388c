import type { OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import type { StreamSettings } from '../../streaming/options.js';
import type { Seed } from '../../streaming/seed.js';
import type { START_OPTIONS } from './options.js';

/** The rows that `startFrom` names. Nothing is read until they are asked for. */
export async function seedFor(
  options: OptionsOf<typeof START_OPTIONS>,
  settings: StreamSettings,
): Promise<Seed | undefined> {
  const {
    startFrom,
    neo4jUsername: username,
    neo4jPassword: password,
    neo4jDatabase: database,
  } = options;
  if (startFrom === undefined) return undefined;
  if (!/^(neo4j|bolt)[\w+]*:/i.test(startFrom))
    return (await import('../file/seed.js')).fileSeed(startFrom, settings);
  if (settings.windowMs)
    throw invalidOption(
      'A database does not tell how old its relationships are. Remove --window, or start from a file with their times.',
    );
  return (await import('../neo4j/seed.js')).neo4jSeed(
    { url: startFrom, username, password, database },
    settings,
  );
}
