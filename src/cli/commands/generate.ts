import type { Command } from 'commander';
import { invalidOption } from '../../core/validate.js';
import { counted, percent } from '../../core/words.js';
import { GENERATE_OPTIONS, generateGraph } from '../../generate/generate.js';
import { named, urlExamples } from '../../runner/registry.js';
import { addFlags, readFlags } from '../flags.js';
import { addSourceFlags, readSource, type SchemaOf } from '../source-flags.js';
import type { Terminal } from '../terminal.js';

export function addGenerate(program: Command, terminal: Terminal): void {
  const { registry, io } = terminal;
  const schemaOf: SchemaOf = ({ writing }) => writing?.options ?? {};
  const targets = urlExamples(registry.sources.filter(({ writing }) => writing));
  const command = program
    .command('generate')
    .description('make a random graph with known clusters')
    .argument(
      '<target>',
      `a file (.csv and .gz are understood), -, or an empty store at ${targets}`,
    );
  addFlags(command, GENERATE_OPTIONS, 'Graph');
  command.optionsGroup('Output:').option('--json', 'print the result as JSON');
  addSourceFlags(command, registry, schemaOf);

  command.action(async (address: string, { json }: { json?: boolean }) => {
    const { kind, options } = readSource(command, registry, schemaOf, address, io.env);
    const { writing } = named(registry.sources, kind);
    if (!writing)
      throw invalidOption(`A ${kind} source cannot be written to. Choose another target.`);
    if (address === '-' && json)
      throw invalidOption('The edges go to standard output, so --json cannot. Remove it.');
    terminal.progress('generating');
    const { plan, graph } = generateGraph(readFlags(command, GENERATE_OPTIONS).options);
    await writing.write(graph, address, options, {
      stdout: io.stdout,
      onProgress: (phase, done, total) => terminal.progress(`${phase}: ${percent(done / total)}`),
    });
    const size = { vertices: graph.vertexCount, edges: graph.edgeCount };
    if (json)
      terminal.print(JSON.stringify({ schemaVersion: 1, parameters: plan, graph: size }, null, 2));
    else
      terminal.tell(
        `Wrote ${counted(size.vertices, 'vertex', 'vertices')} and ${counted(size.edges, 'edge')}.`,
      );
  });
}
