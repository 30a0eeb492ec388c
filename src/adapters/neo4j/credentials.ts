import { invalidOption } from '../../core/validate.js';
import { splitLines } from '../../io/lines.js';
import { readText } from '../../io/text.js';
import type { ConnectionOptions } from './options.js';

/** The options, with what an Aura credentials file says in place of the URL, the user and the password. */
export async function withCredentials<Options extends ConnectionOptions>(
  options: Options,
  signal?: AbortSignal,
): Promise<Options> {
  if (options.credentials === undefined) return options;
  const found = new Map<string, string>();
  for await (const lines of splitLines(readText(options.credentials, { signal }))) {
    for (const line of lines) {
      const [, key, value] = /^\s*(?:export\s+)?NEO4J_(\w+)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
      if (key && value) found.set(key, value.replace(/^(["'])(.*)\1$/, '$2'));
    }
  }
  if (!found.has('PASSWORD'))
    throw invalidOption(
      'The credentials file has no line NEO4J_PASSWORD=…. Give the file that Aura offered when the instance was made.',
      'credentials',
    );
  return {
    ...options,
    url: options.driver ? undefined : (options.url ?? found.get('URI')),
    username: found.get('USERNAME') ?? options.username,
    password: found.get('PASSWORD'),
    token: undefined,
    database: options.database ?? found.get('DATABASE'),
  };
}
