import { text } from '../../core/option-types.js';
import { pickOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { defineSource } from '../definition.js';
import { LOGIN_OPTIONS, NEO4J_OPTIONS, type ConnectionOptions } from './options.js';

/** As an address, it stands for the URL in the credentials file, or else in NEO4J_URI. */
const NO_HOST = 'neo4j://';
const LAST_ATTEMPT_MS = 1500;

function urlOf(address: string, { url, credentials }: ConnectionOptions): string | undefined {
  if (address !== NO_HOST) return address;
  if (credentials === undefined && url === undefined)
    throw invalidOption(
      'neo4j:// needs a host, as in neo4j://host:7687; or NEO4J_URI, or --credentials.',
    );
  return credentials === undefined ? url : undefined;
}

export const neo4jSource = defineSource({
  name: 'neo4j',
  title: 'Neo4j',
  schemes: ['neo4j', 'bolt'].flatMap((scheme) => [scheme, `${scheme}+s`, `${scheme}+ssc`]),
  example: 'neo4j://host:7687',
  options: {
    ...NEO4J_OPTIONS,
    // The flag has no effect on a database, but is accepted with every source.
    format: text({ flag: '--format <name>', field: false }),
  },
  capabilities: ['allEdges', 'signs', 'properties'],
  impliedAddress: ({ url, credentials }) => (url || credentials ? NO_HOST : undefined),
  async open(address, options, { signal, timeoutMs, onProgress }) {
    onProgress('connecting to Neo4j');
    const { openNeo4j } = await import('./open.js');
    const resolved = pickOptions(NEO4J_OPTIONS, options);
    // With a time limit, an outage is waited out at the start too; but not so long that its cause goes untold.
    const firstRetryMs = Math.max(
      resolved.firstRetryMs,
      Math.min(resolved.retryMs, (timeoutMs ?? 0) - LAST_ATTEMPT_MS),
    );
    return openNeo4j({ ...resolved, url: urlOf(address, options), firstRetryMs, signal });
  },
  writing: {
    options: {
      ...LOGIN_OPTIONS,
      label: text({ flag: '--label <label>', help: 'the label of the nodes (Vertex)' }),
      type: text({ flag: '--type <type>', help: 'the type of the relationships (LINK)' }),
    },
    async write(graph, address, { label = 'Vertex', type = 'LINK', ...login }, { onProgress }) {
      const { writeToNeo4j } = await import('./write.js');
      await writeToNeo4j(graph, { ...login, url: urlOf(address, login), label, type, onProgress });
    },
  },
});
