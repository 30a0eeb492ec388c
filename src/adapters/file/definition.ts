import { boolean } from '../../core/option-types.js';
import { defineSource } from '../definition.js';
import { FILE_OPTIONS } from './options.js';

export const fileSource = defineSource({
  name: 'file',
  title: 'Files',
  schemes: [],
  example: 'graph.csv',
  options: FILE_OPTIONS,
  capabilities: ['allEdges', 'signs', 'properties'],
  async open(path, options, { signal, stdin, onProgress }) {
    onProgress('reading the file');
    const { readGraph } = await import('./read-graph.js');
    return readGraph(path === '-' ? stdin() : path, { ...options, signal });
  },
  writing: {
    options: { force: boolean({ flag: '--force', help: 'replace an existing file' }) },
    async write(graph, path, { force = false }, { stdout }) {
      const { writeToFile, writeToStream } = await import('./write.js');
      await (path === '-' ? writeToStream(graph, stdout) : writeToFile(graph, path, force));
    },
  },
});
