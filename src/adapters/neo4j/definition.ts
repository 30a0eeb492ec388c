import { text } from '../../core/option-types.js';
import { pickOptions } from '../../core/options.js';
import { defineSource } from '../definition.js';
import { LOGIN_OPTIONS, NEO4J_OPTIONS } from './options.js';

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
  async open(url, options, { signal, onProgress }) {
    onProgress('connecting to Neo4j');
    const { openNeo4j } = await import('./open.js');
    return openNeo4j({ ...pickOptions(NEO4J_OPTIONS, options), url, signal });
  },
  writing: {
    options: {
      ...LOGIN_OPTIONS,
      label: text({ flag: '--label <label>', help: 'the label of the nodes (Vertex)' }),
      type: text({ flag: '--type <type>', help: 'the type of the relationships (LINK)' }),
    },
    async write(graph, url, { label = 'Vertex', type = 'LINK', ...login }, { onProgress }) {
      const { writeToNeo4j } = await import('./write.js');
      await writeToNeo4j(graph, { ...login, url, label, type, onProgress });
    },
  },
});
