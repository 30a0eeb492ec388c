import type { Command } from 'commander';
import { generateGraph } from '../../generate/generate.js';
import { SIGNED_FAMILIES } from '../../generate/signed-families.js';
import { invalidOption } from '../../oracle/validate.js';
import { counted, percent } from '../../testers/words.js';
import { addOutput } from '../check.js';
import { flagsOf } from '../flags.js';
import { accessTo, addAccessFlags } from '../sources/kafka.js';
import { FILES, KAFKA, kindOf } from '../sources/kinds.js';
import { addDatabaseFlag, connectionTo } from '../sources/neo4j.js';
import type { Terminal } from '../terminal.js';
import { number, numbers } from '../values.js';

interface Flags {
  readonly json?: boolean;
  readonly force?: boolean;
  readonly label?: string;
  readonly type?: string;
  readonly partitions?: number;
}

export function addGenerate(program: Command, terminal: Terminal): void {
  const command = program
    .command('generate')
    .description('make a random graph with known clusters')
    .argument(
      '<target>',
      'a file (.csv and .gz are understood), -, an empty Neo4j database or a new Kafka topic',
    )
    .optionsGroup('Graph:')
    .option(
      '--family <name>',
      `planted (default), or a complete signed graph: ${SIGNED_FAMILIES.join(', ')}`,
    )
    .option('--vertices <n>', 'how many vertices (100000; 1000 if complete)', number)
    .option('--clusters <n>', 'how many clusters (4; 5 if complete)', number)
    .option('--sizes <list>', 'their relative sizes, such as 50,25,15,10 (equal)', numbers)
    .option('--degree <n>', 'the mean degree (16)', number)
    .option('--leak <share>', "the share of a cluster's edges that leave it (0.02)", number)
    .option('--layout <layout>', 'clusters leak to all others, or in a line (clique)')
    .option('--triangles', 'replace each vertex by a triangle and each edge by nine')
    .option(
      '--cross-links <n>',
      'then link each vertex to the partner cluster, outside triangles',
      number,
    )
    .option('--heavy-tails', 'draw degrees from a power law')
    .option(
      '--flip <share>',
      'add signs, + inside clusters and - between, and flip this share',
      number,
    )
    .option('--seed <seed>', 'the same seed gives the same graph (1)');
  addDatabaseFlag(addAccessFlags(addOutput(command)))
    .option('--label <label>', 'the label of the nodes (Vertex)')
    .option('--type <type>', 'the type of the relationships (LINK)')
    .optionsGroup(KAFKA)
    .option('--partitions <n>', 'of a topic that has to be created (6)', number)
    .optionsGroup(FILES)
    .option('--force', 'replace an existing file')
    .action((address: string, flags: Flags) => generate(address, flags, command, terminal));
}

async function generate(
  address: string,
  flags: Flags,
  command: Command,
  terminal: Terminal,
): Promise<void> {
  const kind = kindOf(address, command);
  if (address === '-' && flags.json)
    throw invalidOption('The edges go to standard output, so --json cannot. Remove it.');
  terminal.progress('generating');
  const { plan, graph } = generateGraph(flagsOf(command, 'Graph:'));
  const onProgress = (phase: string, done: number, total: number): void =>
    terminal.progress(`${phase}: ${percent(done / total)}`);
  if (kind === 'neo4j') {
    const { writeToNeo4j } = await import('../../adapters/neo4j/write.js');
    await writeToNeo4j(graph, {
      ...connectionTo(address, command, terminal.io),
      label: flags.label,
      type: flags.type,
      onProgress,
    });
  } else if (kind === 'kafka') {
    const { writeToKafka } = await import('../../adapters/kafka/write.js');
    await writeToKafka(graph, {
      ...(await accessTo(address, command, terminal.io)),
      partitions: flags.partitions,
      onProgress,
    });
  } else {
    const { writeToFile, writeToStream } = await import('../../adapters/file/write.js');
    if (address === '-') await writeToStream(graph, terminal.io.stdout);
    else await writeToFile(graph, address, flags.force ?? false);
  }
  const size = { vertices: graph.vertexCount, edges: graph.edgeCount };
  if (flags.json)
    terminal.print(JSON.stringify({ schemaVersion: 1, parameters: plan, graph: size }, null, 2));
  else
    terminal.tell(
      `Wrote ${counted(size.vertices, 'vertex', 'vertices')} and ${counted(size.edges, 'edge')}.`,
    );
}
